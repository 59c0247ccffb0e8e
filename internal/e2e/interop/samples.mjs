// The samples that generated/examples/examples.go makes too.
export const count = 9;

export function everything(n) {
  return {
    flag: n % 2 === 1, text: "x".repeat(n), empty: new Float64Array(), after: 200 + n,
    i8: -128, i16: -300, i32: 0 - 70000 * n, i64: -(2n ** 63n) + BigInt(n),
    u16: 65535, u32: 4_000_000_000, u64: 2n ** 64n - 1n - BigInt(n), f32: 0.5,
    specials: Float64Array.of(NaN, -Infinity, 0.1),
    when: { sec: 1_700_000_000, nanosec: 123 }, wait: { sec: -2, nanosec: 500_000_000 }, mode: 5, nothing: {},
    grid: [{ data: Int16Array.of(1, 2) }, { data: Int16Array.of(3, n) }],
    inners: [{ name: "a", values: new Float64Array() }, { name: "bc", values: Float64Array.of(1.5, n) }],
    x3d: Uint8Array.of(1, 255), names: ["", "eight888"],
  };
}
