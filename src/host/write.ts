import writeFileAtomic from 'write-file-atomic';

/** Replaces the file at `path` with `text` in one step. */
export function writeDurably(path: string, text: string): void {
  writeFileAtomic.sync(path, text);
}
