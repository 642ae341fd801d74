// Hands out workspaces. Each job has one to itself, so runs and indicators can nest and interleave.
import { InputError } from '../input/errors.js';
import { kernelModule } from './loader.js';
import { MemoryShortage, WasmWorkspace } from './wasm-workspace.js';
import { type Backend, jsWorkspace, type Workspace } from './workspace.js';

const MAX_IDLE_WORKSPACES = 2;
/** A WASM memory cannot shrink, so a larger one is left to the garbage collector. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;
const USUAL_HEADROOM = 2;
/** A workspace that will be dropped anyway gets enough to make another retry unlikely. */
const HUGE_HEADROOM = 8;

const idle: WasmWorkspace[] = [];

function createWasmWorkspace(): WasmWorkspace | Error {
  const module = kernelModule();
  if (module instanceof Error) return module;
  try {
    return new WasmWorkspace(module);
  } catch (error) {
    // Engines limit how many memories may exist at once.
    if (error instanceof RangeError) return error;
    throw error;
  }
}

function acquire(backend: Backend | undefined): Workspace {
  if (backend === 'js') return jsWorkspace;
  const workspace = idle.pop() ?? createWasmWorkspace();
  if (!(workspace instanceof Error)) return workspace;
  if (backend === undefined) return jsWorkspace;
  throw new InputError(
    `backend "wasm" cannot run here (${workspace.message}); leave it out to fall back to "js"`,
    {
      cause: workspace,
    },
  );
}

/** Lets later jobs reuse the workspace. Optional: one that is never released is garbage-collected. */
export function releaseWorkspace(workspace: Workspace): void {
  if (!(workspace instanceof WasmWorkspace)) return;
  if (idle.length >= MAX_IDLE_WORKSPACES || workspace.capacityBytes > MAX_IDLE_BYTES) return;
  workspace.clear();
  idle.push(workspace);
}

/**
 * Runs `setUp` in a workspace that stays open. When memory runs short it is run again from the start, so it
 * must have no other effects. Nothing may be allocated once it has returned.
 */
export function openWorkspace<T>(backend: Backend | undefined, setUp: (workspace: Workspace) => T): T {
  const workspace = acquire(backend);
  for (;;) {
    try {
      return setUp(workspace);
    } catch (error) {
      if (!(error instanceof MemoryShortage && workspace instanceof WasmWorkspace)) {
        releaseWorkspace(workspace);
        throw error;
      }
      const willBeKept = USUAL_HEADROOM * error.neededBytes <= MAX_IDLE_BYTES;
      workspace.grow(error.neededBytes, willBeKept ? USUAL_HEADROOM : HUGE_HEADROOM);
    }
  }
}

/** As openWorkspace, for a job that is over when it returns. It must return copies, never views. */
export function withWorkspace<T>(backend: Backend | undefined, job: (workspace: Workspace) => T): T {
  return openWorkspace(backend, (workspace) => {
    const result = job(workspace);
    releaseWorkspace(workspace);
    return result;
  });
}
