import { createHash } from 'node:crypto';
import { appendFileSync, cpSync, readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { withLock } from '../../explore/saved/lock.js';
import { ResultStore } from '../../explore/saved/store.js';
import { scratch } from '../support/cli.js';
import { readCsv, refusal, succeed } from './support.js';

const keyOf = (index: number) => createHash('md5').update(String(index)).digest('hex');
const outcomeOf = (index: number) => ({ problem: `é${index}`.repeat(index % 300) });

function filledStore(count: number) {
  const folder = scratch();
  const indexes = [...Array(count).keys()];
  new ResultStore(folder).add(indexes.map(keyOf), indexes.map(outcomeOf));
  return { folder, indexes, log: join(folder, readdirSync(folder)[0]) };
}

describe('the result store', () => {
  it('gives back what an earlier process saved, over several buffers of log', () => {
    const { folder, indexes } = filledStore(5000);
    const store = new ResultStore(folder);
    expect(indexes.map((index) => store.get(keyOf(index)))).to.eql(indexes.map(outcomeOf));
    expect(store.get(keyOf(5000))).to.equal(undefined);
  });

  it('tells apart keys that begin alike', () => {
    const store = new ResultStore(scratch());
    const keys = ['a', 'b', 'c'].map((end) => end.padStart(32, '0'));
    store.add(keys.slice(0, 2), [{ problem: 'a' }, { problem: 'b' }]);
    expect(keys.map((key) => store.get(key))).to.eql([{ problem: 'a' }, { problem: 'b' }, undefined]);
  });

  it('passes over a line that is cut at any byte, and takes it in once it is whole', () => {
    const { folder, log } = filledStore(3);
    const bytes = readFileSync(log);
    for (let cut = bytes.lastIndexOf(10, -2) + 1; cut < bytes.length; cut++) {
      truncateSync(log, cut);
      const store = new ResultStore(folder);
      expect([store.get(keyOf(1)), store.get(keyOf(2))]).to.eql([outcomeOf(1), undefined]);
      appendFileSync(log, bytes.subarray(cut));
      store.refresh();
      expect(store.get(keyOf(2))).to.eql(outcomeOf(2));
      store.close();
    }
  });

  it('passes over a line in which a digit has changed', () => {
    const { folder, log } = filledStore(3);
    writeFileSync(log, readFileSync(log, 'utf8').replace('é1', 'é7'));
    const store = new ResultStore(folder);
    expect([store.get(keyOf(1)), store.get(keyOf(2))]).to.eql([undefined, outcomeOf(2)]);
  });
});

describe('the lock on a folder', () => {
  it('waits for a holder on another host until its heartbeat stops', async () => {
    const path = join(scratch({ lock: '1 elsewhere' }), 'lock');
    const events: string[] = [];
    const held = withLock(
      path,
      (holder) => events.push(holder),
      async () => events.push('work'),
    );
    await sleep(300);
    expect(events).to.eql(['process 1 on elsewhere']);
    utimesSync(path, 0, 0);
    await held;
    expect(events).to.eql(['process 1 on elsewhere', 'work']);
  });
});

describe('version 1 of the saved format', () => {
  function oldSweep() {
    const out = scratch();
    cpSync(join(import.meta.dirname, 'fixtures/version-1'), out, { recursive: true });
    return { out, manifest: join(out, 'saved/study.json') };
  }

  it('is still read, without its workload or its model', () => {
    const { out } = oldSweep();
    succeed(['merge', out]);
    // Three points on the scalar unit: the latencies, which are 15 and the vertex stage's, + 3 × size² − 1.
    const rows = readCsv(out).map((row) => [row['vertex.latency'], row.pointSize, row.cycles].map(Number));
    expect(rows).to.eql([
      [1, 1, 18],
      [1, 3, 42],
      [12, 1, 29],
      [12, 3, 53],
    ]);
    expect(readCsv(out, 'skipped.csv').map((row) => row['vertex.latency'])).to.eql(['0', '0']);
  });

  it('is told apart from a later version, and from an edited study', () => {
    const { out, manifest } = oldSweep();
    const text = readFileSync(manifest, 'utf8');
    writeFileSync(manifest, text.replace('"version":1', '"version":2'));
    expect(refusal(['merge', out])).to.include('Use a newer rastersim');
    writeFileSync(manifest, text.replace('[0,1,12]', '[0,1,13]'));
    expect(refusal(['merge', out])).to.include('damaged or was edited');
  });
});
