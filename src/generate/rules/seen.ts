const MOST_EXACT = 50_000;
const BITS = 2 ** 28;
const PROBES = 5;

/**
 * The keys that a table has so far, in flat memory. Past some thousands it is a Bloom filter: it
 * never forgets a key, and the rare new one that it takes for known only costs another draw.
 */
export class Seen {
  readonly #exact = new Set<string>();
  #bits?: Int32Array;

  has(key: string): boolean {
    const bits = this.#bits;
    if (this.#exact.has(key)) return true;
    return !!bits && placesOf(key).every((at) => ((bits[at >>> 5] ?? 0) & (1 << at)) !== 0);
  }

  add(key: string): void {
    if (this.#exact.size < MOST_EXACT) this.#exact.add(key);
    else {
      const bits = (this.#bits ??= new Int32Array(BITS / 32));
      for (const at of placesOf(key)) bits[at >>> 5] = (bits[at >>> 5] ?? 0) | (1 << at);
    }
  }
}

function placesOf(key: string): number[] {
  let [first, stride] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < key.length; index++) {
    first = Math.imul(first ^ key.charCodeAt(index), 0x01000193);
    stride = Math.imul(stride ^ (stride >>> 15) ^ key.charCodeAt(index), 0x85ebca6b);
  }
  const places: number[] = [];
  for (let probe = 0; probe < PROBES; probe++)
    places.push(((first ^ (first >>> 16)) + Math.imul(probe, stride | 1)) & (BITS - 1));
  return places;
}
