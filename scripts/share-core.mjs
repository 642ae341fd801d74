// Lets the Node build use the modules inside dist/index.js, so that a process holds one copy of them.
// dist/index.js must stay a single file, so it hands over what Node's code needs in one export, `_internal`.
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

const CORE_ENTRY = 'src/index.ts';
const CORE_IMPORT = /import \{([^}]*)\} from "core:([^"]+)"/g;

const sourceOf = ({ resolveDir, path }) =>
  relative('.', resolve(resolveDir, path)).replaceAll('\\', '/').replace(/\.js$/, '.ts');

function redirecting(coreModules, target) {
  return ({ onResolve }) =>
    onResolve({ filter: /^\./, namespace: 'file' }, (request) =>
      coreModules.has(sourceOf(request)) ? target(sourceOf(request)) : undefined,
    );
}

/** For each module of the core, the names that Node's code imports from it. */
async function namesUsed(coreModules, nodeOptions) {
  const setup = redirecting(coreModules, (path) => ({ path: `core:${path}`, external: true }));
  const { outputFiles } = await build({ ...nodeOptions, write: false, plugins: [{ name: 'list', setup }] });
  const used = new Map();
  for (const [, list, path] of outputFiles.flatMap(({ text }) => [...text.matchAll(CORE_IMPORT)])) {
    const names = list.split(',').map((item) => item.trim().split(' ')[0]);
    used.set(path, [...new Set([...(used.get(path) ?? []), ...names.filter(Boolean)])].sort());
  }
  return new Map([...used].sort());
}

function coreEntry(used) {
  const modules = [...used].map(([path, names], i) => ({
    statement: `import { ${names.map((name) => `${name} as ${name}$${i}`)} } from './${path}';`,
    field: `{ ${names.map((name) => `${name}: ${name}$${i}`)} }`,
  }));
  return `export * from './${CORE_ENTRY}';
${modules.map(({ statement }) => statement).join('\n')}
export const _internal = [${modules.map(({ field }) => field)}];`;
}

/** Builds both bundles, and gives the two esbuild results. */
export async function buildWithSharedCore(coreOptions, nodeOptions) {
  const { metafile } = await build({ ...coreOptions, entryPoints: [CORE_ENTRY], write: false });
  const coreModules = new Set(Object.keys(metafile.inputs).filter((path) => path.startsWith('src/')));
  const used = await namesUsed(coreModules, nodeOptions);
  const paths = [...used.keys()];
  function setup(plugin) {
    redirecting(coreModules, (path) => ({ path, namespace: 'core' }))(plugin);
    plugin.onResolve({ filter: /./, namespace: 'core' }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace: 'core' }, ({ path }) => ({
      contents: used.has(path)
        ? `import { _internal } from '../index.js'; export const { ${used.get(path)} } = _internal[${paths.indexOf(path)}];`
        : '',
    }));
  }
  return Promise.all([
    build({ ...coreOptions, stdin: { contents: coreEntry(used), resolveDir: '.' } }),
    build({ ...nodeOptions, plugins: [{ name: 'shared-core', setup }] }),
  ]);
}
