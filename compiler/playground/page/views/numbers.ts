const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const MAX_DIGITS = 15;

export function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((digit) => SUPERSCRIPTS[Number(digit)]).join("")}`;
}

export function exact(digits: string | number): string {
  return BigInt(digits).toLocaleString("en");
}

/** A long number is rounded up, so that a bound stays a bound. */
export function brief(digits: string): string {
  if (digits.length <= MAX_DIGITS) return exact(digits);
  return `${(Number(digits.slice(0, 3)) + 1) / 100} × ${powerOfTen(digits.length - 1)}`;
}
