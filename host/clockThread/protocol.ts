import type { Timing } from '../../pipeline/stats/timing.js';
import type { PacketHeader, PacketSetup } from '../../pipeline/timing/packets.js';

/** Packets go through a ring of this many slots. When it is full, rasterization waits. */
export const SLOTS = 128;

/** Waking a thread is slow, so packets are announced this many at a time. It divides `SLOTS`. */
export const GROUP = 16;

/** The value of `progress` once the thread has failed, which frees a rasterizer that is waiting for a slot. */
export const FAILED = -1;

export interface Setup extends PacketSetup {
  readonly ring: Uint8Array;
  /** One shared number: the packets timed so far, modulo 2 × SLOTS. */
  readonly progress: Int32Array;
}

/** The thread is sent a run's setup, then the headers of each group, and at last null. */
export type Request = Setup | PacketHeader[] | null;

/** It answers once. */
export type Answer = { readonly timing: Timing } | { readonly error: unknown };

/** The slot of packet number `packet`. */
export function slotOf(ring: Uint8Array, packet: number): Uint8Array {
  const size = ring.length / SLOTS;
  return ring.subarray((packet % SLOTS) * size, ((packet % SLOTS) + 1) * size);
}

/** `to.set(from)`. With shared memory V8 does that a word at a time, and Node's `fill` is a plain memcpy. */
export function copyBytes(to: Uint8Array, from: Uint8Array): void {
  Buffer.from(to.buffer, to.byteOffset, from.length).fill(from);
}
