/** One part of the benchmark. Each file in `sections/` exports one as its default, and runs in a process of its own. */
export type Section = (progress: (message: string) => void) => Promise<Report>;

/** What a section found. It becomes one heading of docs/benchmarks.md. */
export interface Report {
  title: string;
  /** How it was measured and how the peers were set up, as Markdown. */
  method: string;
  /** The first row of each table is its header. */
  tables: string[][][];
  /** What we aim for. The command prints these, and the page leaves them out. */
  targets: Target[];
  /** Files to write beside the page, such as a chart, by name. */
  files?: Record<string, string>;
}

export interface Target {
  goal: string;
  measured: string;
  met: boolean;
}
