export const clamp = (least: number, value: number, most: number): number => Math.min(Math.max(least, value), most);
