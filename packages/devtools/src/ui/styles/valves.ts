/** The cards, and one valve's page. */
export const VALVES = `
.groups { display: flex; flex-wrap: wrap; gap: 10px; align-content: start; padding: 0 12px 12px; overflow-anchor: none; }
/* Small groups share a row, and a large one takes rows of its own. */
.group { flex: var(--cards) 1 calc(var(--cards) * 320px - 10px); }
.group > h2 { margin-bottom: 5px; font-size: 11px; color: var(--muted); overflow-wrap: anywhere; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(310px, 100%), 1fr)); gap: 10px; }
.card, .box { display: grid; gap: 6px; align-content: start; grid-template-columns: 100%; padding: 10px 12px; background: var(--surface); border: 1px solid var(--edge); border-radius: 9px; }
/* What is scrolled out of sight is not laid out. */
.card, .box.wide:last-child { content-visibility: auto; contain-intrinsic-height: auto 123px; }
.card { position: relative; display: flex; flex-direction: column; gap: 3px; padding-left: 15px; box-shadow: inset 4px 0 var(--paint); }
.card.bad, .card.warn { border-color: color-mix(in srgb, var(--paint) 50%, var(--surface)); background: color-mix(in srgb, var(--paint) 6%, var(--surface)); }
.card:hover { border-color: var(--accent); }
.card:has(:focus-visible) { outline: 2px solid var(--accent); outline-offset: -1px; }
.card h3 button { display: block; max-width: 100%; height: auto; padding: 0; white-space: normal; text-align: left; font-size: 13px; font-weight: 600; background: none; border: 0; outline: 0; }
.card h3 button::after { content: ''; position: absolute; inset: 0; z-index: 1; }
.name span { display: inline-block; }
.condition { flex: 1 1 auto; font-weight: 500; line-height: 18px; color: var(--ink); }
.sparks { display: grid; grid-template: 36px / 3fr 1fr; gap: 12px; margin: auto 0 4px; padding-top: 4px; }

.figures { display: flex; gap: 8px; justify-content: space-between; }
.figure { display: flex; flex-direction: column-reverse; white-space: nowrap; }
.figure dt { font-size: 10.5px; }
.figure dd { font-size: 15px; font-weight: 600; line-height: 1.25; }
.figure small { font-size: 11px; }
.card .figure:last-child { text-align: right; }
.figures.large { display: grid; grid-template-columns: repeat(10, 1fr); padding: 0 13px; }
.large dd { font-size: 18px; }

.plot, .ring { display: block; width: 100%; height: 100%; overflow: visible; }
.plot { border-bottom: 1px solid var(--edge); }
path { vector-effect: non-scaling-stroke; }
.icon path { vector-effect: none; }
path.as-bars { fill: var(--paint); }
path.as-line, path.as-limit { fill: none; stroke: var(--paint); stroke-width: 1.5; stroke-linejoin: round; }
path.as-limit { stroke: var(--ink); stroke-width: 1; stroke-dasharray: 4 2; }
.band { fill: var(--paint); opacity: .15; }
.axis { stroke: var(--edge); }
.ring { height: 48px; }
.chart { position: relative; height: 62px; margin-top: 4px; border-top: 1px solid var(--ground); }
.mark { position: absolute; top: -7px; width: 7px; height: 7px; margin-right: -3px; border: 1px solid var(--surface); border-radius: 50%; background: var(--paint); }
.cursor { position: absolute; top: 0; bottom: 0; border-left: 1px solid var(--muted); }

.title { flex-wrap: wrap; justify-content: start; max-width: 100%; margin-left: -6px; }
.title h2 { max-width: calc(100% - 32px); font-size: 14px; }
.boxes { display: grid; grid-template-columns: repeat(4, 1fr); grid-auto-rows: max-content; gap: 10px; padding: 0 12px 12px; }
.wide { grid-column: 1 / -1; }
.double { grid-column: span 2; }
.box .wraps { gap: 2px 10px; }
.box > button { justify-self: start; }
.fields { display: flex; gap: 8px; margin-bottom: 2px; }
.fields label { flex: 1; display: grid; gap: 2px; font-size: 11px; color: var(--muted); white-space: nowrap; }
.fields input, .fields select { width: 100%; padding: 0 6px; font-size: 12px; }
.log.short { max-height: 84px; overflow: auto; }
.hold { display: grid; grid-template-columns: 58px 3fr 3fr 3fr 84px; gap: 4px 12px; align-items: start; padding: 6px 0; border-top: 1px solid var(--ground); }
.hold small { display: block; font-size: 11px; }
.gauge { display: flex; gap: 8px; align-items: center; font-size: 11px; color: var(--muted); }
.gauge [role=meter] { flex: 0 1 140px; height: 6px; overflow: hidden; background: var(--edge); border-radius: 3px; }
.gauge i { display: block; height: 100%; background: var(--paint); }
.suggestions { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(360px, 100%), 1fr)); gap: 8px; }
.options { columns: 290px; column-gap: 28px; font: 11px/20px var(--mono); }
.options div { display: flex; gap: 12px; justify-content: space-between; break-inside: avoid; border-bottom: 1px solid var(--ground); }
.options dt { flex: none; }
.options dd { overflow-wrap: anywhere; text-align: right; }

/* A page often talks to one origin, and its card may as well be read from across the room. */
@container (width >= 700px) {
  .group:only-child .card:only-child { grid-column: 1 / -1; padding: 14px 18px 14px 21px; }
  .group:only-child .card:only-child :is(h3 button, .condition) { font-size: 15px; line-height: 22px; }
  .group:only-child .card:only-child .sparks { grid-template-rows: 110px; margin: 8px 0; }
  .group:only-child .card:only-child dd { font-size: 24px; }
}
@container (width < 1000px) {
  .boxes { grid-template-columns: 1fr 1fr; }
  .figures.large { grid-template-columns: repeat(5, 1fr); }
}
@container (width < 620px) {
  .boxes { grid-template-columns: 1fr; }
  .double { grid-column: auto; }
  .hold { grid-template-columns: 58px 1fr; }
  .hold > :not(:first-child) { grid-column: 2; }
  .hold button { justify-self: start; }
  .figures.large { padding: 0 2px; }
  .large dd { font-size: 15px; }
}
`;
