// Turns a seed into a generator's state: RC4 keyed by the seed's text, with its first 256 bytes dropped. These are the
// numbers of David Bau's seedrandom, which every stored seed depends on, without its cost in garbage for each run.

const SIZE = 256;
const MASK = SIZE - 1;

const key = new Uint8Array(SIZE);
const box = new Uint8Array(SIZE);

/** Fills `key` and gives its length. A text longer than the key is folded into it. */
function takeKey(text: string): number {
  key.fill(0);
  for (let at = 0, smear = 0; at < text.length; at++) {
    smear ^= key[at & MASK] * 19;
    key[at & MASK] = smear + text.charCodeAt(at);
  }
  return Math.min(text.length, SIZE);
}

/** Swaps two entries of the box and gives their sum. */
function swap(i: number, j: number): number {
  const first = box[i];
  const second = box[j];
  box[i] = second;
  box[j] = first;
  return first + second;
}

export function seedState(state: Int32Array, seed: string): void {
  // RC4 repeats its key and takes one byte of each character: quoting and escaping keep all seeds apart.
  const length = takeKey(encodeURIComponent(JSON.stringify(seed)));
  for (let i = 0; i < SIZE; i++) box[i] = i;
  for (let i = 0, j = 0; i < SIZE; i++) {
    j = (j + key[i % length] + box[i]) & MASK;
    swap(i, j);
  }
  for (let byte = -SIZE, j = 0; byte < 4 * state.length; byte++) {
    const i = (byte + 1) & MASK;
    j = (j + box[i]) & MASK;
    const sum = swap(i, j);
    if (byte >= 0) state[byte >> 2] = (state[byte >> 2] << 8) | box[sum & MASK];
  }
}
