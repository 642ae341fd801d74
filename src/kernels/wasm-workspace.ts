// One WASM instance and its memory. Addresses never leave this file.
//
//   | static data | arrays and records, in order of allocation | scratch stack of the kernel being run |
//
// Growing a memory detaches its views, so it never grows while any are out. Running short throws
// MemoryShortage instead, and pool.ts grows the emptied workspace and starts the job again.
import { InputError } from '../input/errors.js';
import { RECORD_LAYOUTS } from './generated/binary.js';
import { instantiate, type KernelExports } from './loader.js';
import type { Kernels, Workspace } from './workspace.js';

/** A typed array or a record in a workspace's memory. */
interface Placed {
  buffer: ArrayBufferLike;
  byteOffset: number;
}

const PAGE_BYTES = 65_536;
const INITIAL_PAGES = 32;
/** Keeps every address a positive i32. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;
/** Every array is followed by this many spare bytes, so a vector may be loaded or stored at its last element. */
const SPARE_BYTES = 16;

const alignedTo16 = (address: number): number => Math.ceil(address / 16) * 16;

export class MemoryShortage extends Error {
  constructor(readonly neededBytes: number) {
    super(`a kernel needs ${neededBytes} bytes of memory, more than was reserved`);
  }
}

export class WasmWorkspace implements Workspace {
  readonly backend = 'wasm';
  readonly kernels: Kernels;
  private readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES });
  private readonly start: number;
  private buffer = this.memory.buffer;
  private top: number;

  constructor(module: WebAssembly.Module) {
    const exports = instantiate(module, this.memory, {
      now: () => performance.now(),
      needMemory: (bytes) => {
        throw new MemoryShortage(bytes);
      },
    });
    this.start = alignedTo16(exports.firstFreeAddress());
    this.top = this.start;
    this.kernels = this.wrap(exports);
  }

  get capacityBytes(): number {
    return this.buffer.byteLength;
  }

  floats(length: number): Float64Array {
    return new Float64Array(this.buffer, this.allocate(length * 8), length).fill(0);
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.buffer, this.allocate(length * 4), length).fill(0);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.allocate(length), length).fill(0);
  }

  share(values: Float64Array): Float64Array {
    const copy = new Float64Array(this.buffer, this.allocate(values.byteLength), values.length);
    copy.set(values);
    return copy;
  }

  record<Fields extends object>(name: string, fields: Fields): Readonly<Fields> {
    const layout = RECORD_LAYOUTS[name];
    const byteOffset = this.allocate(layout.bytes);
    const view = new DataView(this.buffer, byteOffset, layout.bytes);
    for (const field in layout.fields) {
      const [offset, isFloat] = layout.fields[field];
      const value = (fields as Record<string, number | Placed | undefined>)[field];
      if (value === undefined) throw new Error(`the record ${name} lacks its field ${field}`);
      if (isFloat) view.setFloat64(offset, value as number, true);
      else view.setInt32(offset, typeof value === 'object' ? this.addressOf(value) : value, true);
    }
    return { ...fields, buffer: this.buffer, byteOffset };
  }

  reserveScratch(bytes: number): void {
    if (this.top + bytes > this.capacityBytes) throw new MemoryShortage(this.top + bytes);
  }

  /** Forgets all allocations. */
  clear(): void {
    this.top = this.start;
  }

  /** Forgets all allocations and grows to `headroom` times the need: untouched pages cost nothing, and a retry does. */
  grow(neededBytes: number, headroom: number): void {
    if (neededBytes > MAX_BYTES) {
      throw new InputError('this job needs more than the 2 GiB of memory that the WASM kernels can use');
    }
    const growTo = (bytes: number): number =>
      this.memory.grow(Math.ceil((bytes - this.capacityBytes) / PAGE_BYTES));
    try {
      growTo(Math.min(MAX_BYTES, headroom * neededBytes));
    } catch {
      // A small device may refuse the headroom and still grant the need.
      growTo(neededBytes);
    }
    this.buffer = this.memory.buffer;
    this.clear();
  }

  private allocate(bytes: number): number {
    const address = this.top;
    const size = alignedTo16(bytes + SPARE_BYTES);
    this.reserveScratch(size);
    this.top += size;
    return address;
  }

  private addressOf(value: Placed): number {
    if (value.buffer !== this.buffer)
      throw new Error('a kernel was given an array from outside its workspace');
    return value.byteOffset;
  }

  /** Gives each export the signature of its JS twin: arrays and records in place of addresses. */
  private wrap(exports: KernelExports): Kernels {
    const { resetScratch } = exports;
    const wrapped = Object.entries(exports).map(([name, kernel]) => [
      name,
      (...parameters: (number | Placed)[]): number => {
        for (let i = 0; i < parameters.length; i++) {
          const parameter = parameters[i];
          if (typeof parameter === 'object') parameters[i] = this.addressOf(parameter);
        }
        resetScratch(this.top);
        return kernel(...(parameters as number[]));
      },
    ]);
    return Object.fromEntries(wrapped);
  }
}
