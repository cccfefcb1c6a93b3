import { ColumnBuilder } from 'sluice-pm/sdk';
import { grouped, sortEach } from './groups.js';
import type { Relations } from './ocel.js';

/** Collects relations in any order, between ends that may not be known yet. */
export class RelationList {
  private readonly sources = new ColumnBuilder();
  private readonly targets = new ColumnBuilder();
  private readonly qualifiers = new ColumnBuilder();

  add(source: number, target: number, qualifier: number): void {
    this.sources.push(source);
    this.targets.push(target);
    this.qualifiers.push(qualifier);
  }

  /**
   * By source and then by target, each relation once. The two maps give an end's final index, or -1 if there is no such
   * end; those relations are counted as `dangling`.
   */
  finish(sourceCount: number, sourceAt: Int32Array, targetAt: Int32Array): { relations: Relations; dangling: number } {
    const [sources, targets, qualifiers] = [this.sources.finish(), this.targets.finish(), this.qualifiers.finish()];
    const targetOf = (row: number) => targetAt[targets.get(row)];
    const groups = grouped(sourceCount, (add) => {
      for (let row = 0; row < sources.length; row++) {
        const source = sourceAt[sources.get(row)];
        if (source >= 0 && targetOf(row) >= 0) add(source, row);
      }
    });
    const { offsets, members } = sortEach(groups, targetOf);
    const kept = { offsets: new ColumnBuilder(), targets: new ColumnBuilder(), qualifiers: new ColumnBuilder() };
    kept.offsets.push(0);
    for (let source = 0; source < sourceCount; source++) {
      let [last, seen] = [-1, [] as number[]];
      for (let at = offsets[source]; at < offsets[source + 1]; at++) {
        const target = targetOf(members[at]);
        const qualifier = qualifiers.get(members[at]);
        if (target !== last) seen = [];
        else if (seen.includes(qualifier)) continue;
        last = target;
        seen.push(qualifier);
        kept.targets.push(target);
        kept.qualifiers.push(qualifier);
      }
      kept.offsets.push(kept.targets.length);
    }
    const relations = {
      offsets: kept.offsets.finish(),
      targets: kept.targets.finish(),
      qualifiers: kept.qualifiers.finish(),
    };
    return { relations, dangling: sources.length - members.length };
  }
}
