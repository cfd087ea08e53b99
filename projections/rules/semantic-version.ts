// The order of versions, as Semantic Versioning 2.0 defines it. A leading "v" is allowed.
const NUMBER = '(0|[1-9]\\d*)';
const WORDS = '[\\w-]+(?:\\.[\\w-]+)*';
const VERSION = new RegExp(`^v?${NUMBER}\\.${NUMBER}\\.${NUMBER}(?:-(${WORDS}))?(?:\\+${WORDS})?$`, 'i');

export const isVersion = (tag: string): boolean => VERSION.test(tag);

/** Numbers go by value, and before words. */
function compareParts(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [/^\d+$/.test(a), /^\d+$/.test(b)];
  if (aIsNumber && bIsNumber) return Number(BigInt(a) - BigInt(b));
  return Number(bIsNumber) - Number(aIsNumber) || Number(a > b) - Number(a < b);
}

function compareLists(a: readonly string[], b: readonly string[]): number {
  const orders = a.slice(0, b.length).map((part, index) => compareParts(part, b[index] as string));
  return orders.find(Boolean) ?? a.length - b.length;
}

/** False if either is not a version. */
export function isHigher(tag: string, than: string): boolean {
  const [a, b] = [VERSION.exec(tag), VERSION.exec(than)];
  if (!a || !b) return false;
  const order = compareLists(a.slice(1, 4), b.slice(1, 4));
  if (order !== 0) return order > 0;
  // A prerelease comes before its release.
  return b[4] !== undefined && (a[4] === undefined || compareLists(a[4].split('.'), b[4].split('.')) > 0);
}
