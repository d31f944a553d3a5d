export interface Cell {
  lines: string[];
  met: boolean;
}

const [LABEL, COLUMN, ROW, HEAD] = [190, 132, 50, 44];

const text = (x: number, y: number, content: string, attributes = ''): string =>
  `<text x="${x}" y="${y}" ${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;

function cell({ lines, met }: Cell, column: number, row: number): string {
  const [x, y] = [LABEL + column * COLUMN, HEAD + row * ROW];
  const ink = `fill="${met ? '#0b5d33' : '#8c1d18'}"`;
  return [
    `<rect x="${x + 2}" y="${y + 2}" width="${COLUMN - 4}" height="${ROW - 4}" rx="6" fill="${met ? '#d3f3df' : '#fde4e1'}"/>`,
    text(x + 9, y + ROW / 2 + 5, met ? '✓' : '✗', `${ink} font-size="14"`),
    ...lines.map((line, at) =>
      text(x + 27, y + ROW / 2 + 4 + 13 * (at - (lines.length - 1) / 2), line, `${ink} font-size="11"`),
    ),
  ].join('');
}

/** A grid of scenarios against clients, as SVG. It has its own background, so that it reads on light and dark pages. */
export function drawChart(columns: [name: string, score: string][], rows: [title: string, cells: Cell[]][]): string {
  const [width, height] = [LABEL + columns.length * COLUMN + 8, HEAD + rows.length * ROW + 8];
  const centred = (column: number, y: number, content: string, style: string): string =>
    text(LABEL + (column + 0.5) * COLUMN, y, content, `text-anchor="middle" ${style}`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="#1c2330">`,
    '<title>The arena: which clients meet the targets of which scenarios</title>',
    `<rect width="${width}" height="${height}" rx="10" fill="#fff"/>`,
    ...columns.map(
      ([name, score], at) =>
        centred(at, 20, name, 'font-weight="600" font-size="11"') + centred(at, 36, score, 'font-size="11"'),
    ),
    ...rows.map(
      ([title, cells], row) =>
        text(12, HEAD + (row + 0.5) * ROW + 5, title) + cells.map((each, column) => cell(each, column, row)).join(''),
    ),
    '</svg>\n',
  ].join('\n');
}
