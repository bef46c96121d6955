/** Runs display lists, after making sure that they expand to a bearable amount of work. */
import type { InputError } from '../../model/errors.js';
import { LIST_ENTRY_WORK, MAX_LIST_NESTING, MAX_LIST_WORK } from '../bounds.js';
import type { GlProcess } from '../glProcess.js';
import type { DisplayList, Link } from './displayList.js';

/** The most combinations of list, depth and list base that one estimate remembers. */
const MAX_VISITS = 2 ** 20;

/**
 * Works out how much a call expands to without expanding it. What a list does depends only on the depth and the list
 * base at which it is entered, so each such visit is followed once, and exponential growth takes linear time.
 */
class Estimate {
  private readonly visits = new Map<string, { work: number; baseAfter: number }>();

  constructor(
    private readonly lists: ReadonlyMap<number, DisplayList>,
    private base: number,
  ) {}

  /** The work of the lists that `links` reach from inside `depth` lists. It stops counting past the limit. */
  follow(links: readonly Link[], depth: number): number {
    let work = 0;
    for (const link of links) {
      if ('base' in link) {
        this.base = link.base;
        continue;
      }
      const offset = link.fromBase ? this.base : 0;
      for (const name of link.names) {
        work += this.enter((offset + name) >>> 0, depth + 1);
        if (work > MAX_LIST_WORK) return work;
      }
    }
    return work;
  }

  private enter(name: number, depth: number): number {
    const list = depth <= MAX_LIST_NESTING ? this.lists.get(name) : undefined;
    if (!list) return LIST_ENTRY_WORK;
    if (list.links.length === 0) return list.work;
    const key = `${name} ${depth} ${this.base}`;
    let visit = this.visits.get(key);
    if (!visit) {
      if (this.visits.size === MAX_VISITS) return Infinity;
      visit = { work: list.work + this.follow(list.links, depth), baseAfter: this.base };
      this.visits.set(key, visit);
    }
    this.base = visit.baseAfter;
    return visit.work;
  }
}

function tooMuchWork(gl: GlProcess): InputError {
  gl.call = gl.outerCall;
  return gl.refusal(
    `expands to more than the limit of ${MAX_LIST_WORK} vertices and calls. ` +
      'Check for display lists that call themselves, or each other, more than once.',
  );
}

/** Counts work as it is done. This catches what an estimate cannot see: meshes, and a list base that is popped. */
export function spendListWork(gl: GlProcess, work: number): void {
  if (gl.listDepth > 0 && (gl.listWork += work) > MAX_LIST_WORK) throw tooMuchWork(gl);
}

function runList(gl: GlProcess, list: DisplayList): void {
  const { operations } = list;
  for (let index = 0; index < operations.length; index++) {
    const operation = operations[index];
    gl.call = operation.call;
    gl.perform(operation.run, operation.args, operation.inside);
  }
}

/** Calls the named lists in turn. As in GL, undefined lists and those nested too deeply are passed over. */
export function callLists(gl: GlProcess, names: readonly number[], fromBase: boolean): void {
  const { lists } = gl.context.shared;
  const { listBase } = gl.context.local;
  if (gl.listDepth === 0) {
    if (new Estimate(lists, listBase).follow([{ names, fromBase }], 0) > MAX_LIST_WORK) throw tooMuchWork(gl);
    gl.listWork = 0;
  }
  gl.listDepth++;
  try {
    for (const name of names) {
      const list = gl.listDepth <= MAX_LIST_NESTING ? lists.get(((fromBase ? listBase : 0) + name) >>> 0) : undefined;
      spendListWork(gl, list?.work ?? LIST_ENTRY_WORK);
      if (list) runList(gl, list);
    }
  } finally {
    gl.listDepth--;
  }
}
