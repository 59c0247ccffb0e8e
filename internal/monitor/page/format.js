export const colors = ["#2563eb", "#dc2626", "#15803d", "#7c3aed", "#c2610c", "#0e7490"];

export function formatRate(hertz) {
  if (hertz === 0) return "–";
  if (hertz >= 1e6) return `${(hertz / 1e6).toFixed(1)} MHz`;
  if (hertz >= 1e4) return `${(hertz / 1e3).toFixed(0)} kHz`;
  return `${hertz.toFixed(hertz < 9.95 ? 1 : 0)} Hz`;
}

export function formatNanos(nanos) {
  const [size, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([size]) => nanos >= size) ?? [1, "ns"];
  return `${Number((nanos / size).toPrecision(3))} ${unit}`;
}

export function formatNumber(value, digits = 6) {
  return typeof value === "number" && !Number.isInteger(value) ? String(Number(value.toPrecision(digits))) : String(value);
}

export const joinPath = (path, name) => (path ? `${path}.${name}` : name);

// roundStep returns 1, 2 or 5 times a power of ten, and no less than least.
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
