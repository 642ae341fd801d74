import { createHash } from 'node:crypto';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../input/errors.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?\/.*?)\1/g;
/** What `require` tries. */
const ENDINGS = ['', '.js', '.json', '/index.js'];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A hash of a module and of the files it imports by relative path. It is the same for a copy in another
 * folder or with other line endings. Packages, and data read at run time, are not covered.
 */
export function fingerprintModule(path: string): string {
  if (!isFile(path)) throw new InputError(`there is no file ${path}`);
  const hash = createHash('sha256');
  const files = new Set([realpathSync(path)]);
  for (const file of files) {
    const source = readFileSync(file, 'latin1').replaceAll('\r\n', '\n');
    hash.update(`${source.length}:${source}`, 'latin1');
    for (const [, , specifier] of source.matchAll(RELATIVE_IMPORT)) {
      const target = resolve(dirname(file), Buffer.from(specifier, 'latin1').toString());
      const imported = ENDINGS.map((ending) => target + ending).find(isFile);
      if (imported) files.add(realpathSync(imported));
    }
  }
  return hash.digest('hex');
}
