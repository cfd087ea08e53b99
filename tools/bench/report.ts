// Prints the figures as they come, as rows of a Markdown table.
const digits = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2));

export const duration = (ms: number): string => (ms >= 1000 ? `${digits(ms / 1000)} s` : `${digits(ms)} ms`);

export function heading(title: string): void {
  console.log(`\n### ${title}\n\n| What | Tipdesk | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|`);
}

export function row(
  what: string,
  ours: string,
  baseline: string,
  ratio: string,
  target: string,
  met: boolean | null,
): void {
  console.log(
    `| ${[what, ours, baseline, ratio, target, met === null ? '' : met ? 'met' : '**missed**'].join(' | ')} |`,
  );
}

export function atMost(what: string, ms: number, baselineMs: number, times: number, show = duration): void {
  row(what, show(ms), show(baselineMs), `${(ms / baselineMs).toFixed(2)}×`, `≤ ${times}×`, ms / baselineMs <= times);
}

export function faster(what: string, ms: number, baselineMs: number, times: number): void {
  row(
    what,
    duration(ms),
    duration(baselineMs),
    `${(baselineMs / ms).toFixed(1)}× faster`,
    `≥ ${times}×`,
    baselineMs / ms >= times,
  );
}

export const megabytes = (mb: number): string => `${mb.toFixed(0)} MB`;

export function under(what: string, value: number, limit: number, show: (value: number) => string): void {
  row(what, show(value), '', '', `< ${show(limit)}`, value < limit);
}
