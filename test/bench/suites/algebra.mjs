// Unfolding against a ready-made net, and rewriting against Maude.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { algebraicPhilosophers, plainPhilosophers } from '../../support/philosophers.mjs';

// Each has its operations, its axioms, and a term whose normal form is a number.
const SPECS = {
  'reverse a list': {
    operations: { upTo: 'nat -> list', app: 'list, list -> list', rev: 'list -> list', first: 'list -> nat' },
    axioms: [
      ...['upTo(zero) = nil', 'upTo(suc($x)) = cons($x, upTo($x))', 'first(cons($x, $l)) = suc($x)'],
      ...['app(nil, $k) = $k', 'app(cons($x, $l), $k) = cons($x, app($l, $k))'],
      ...['rev(nil) = nil', 'rev(cons($x, $l)) = app(rev($l), cons($x, nil))'],
    ],
    term: 'first(rev(rev(upTo(suc^5000(zero)))))',
  },
  'towers of Hanoi': {
    operations: { moves: 'nat, nat, nat, nat, list -> list', count: 'list, nat -> nat' },
    axioms: [
      'moves(zero, $x, $y, $z, $l) = $l',
      'moves(suc($n), $x, $y, $z, $l) = moves($n, $x, $z, $y, cons($x, moves($n, $z, $y, $x, $l)))',
      ...['count(nil, $n) = $n', '$x = zero => count(cons($x, $l), $n) = count($l, suc($n))'],
      '$x != zero => count(cons($x, $l), $n) = count($l, $n)',
    ],
    term: 'count(moves(suc^20(zero), zero, suc(zero), suc^2(zero), nil), zero)',
  },
  "Ackermann's function": {
    operations: { ack: 'nat, nat -> nat' },
    axioms: [
      'ack(zero, $y) = suc($y)',
      'ack(suc($x), zero) = ack($x, suc(zero))',
      'ack(suc($x), suc($y)) = ack($x, ack(suc($x), $y))',
    ],
    term: 'ack(suc^3(zero), suc^9(zero))',
  },
};

export default function algebra(bench) {
  const save = (name, text) => {
    writeFileSync(join(bench.folder, name), text);
    return JSON.stringify(join(bench.folder, name));
  };
  const { spec, net } = algebraicPhilosophers(10);
  save('seats.spec', spec);
  const explore = (prepare) =>
    bench.sluice(
      `${prepare}\nconst { stateSpace } = await timed(() => host.run('state-space', { net }));\nresult = JSON.stringify(stateSpace);`,
    );
  const unfolded = explore(`const { net } = await host.run('read', { file: ${save('table.apn', net)} });`);
  const plain = explore(
    `import { PetriNet } from 'sluice-pm/sdk';\nconst net = new PetriNet(${JSON.stringify(plainPhilosophers(10))});`,
  );
  const agree = unfolded.result === plain.result;
  bench.row('ten philosophers: ready-made, against unfolded', {
    ours: plain.seconds,
    theirs: unfolded.seconds,
    atMost: 10,
    agree,
  });

  for (const [name, definition] of Object.entries(SPECS)) {
    const ours =
      bench.sluice(`const { spec } = await host.run('read', { file: ${save('bench.spec', specText(definition))} });
result = (await timed(() => host.run('rewrite', { spec, term: '${definition.term}', maxSteps: 1e9 }))).term.text;`);
    const maude = runMaude(JSON.parse(save('bench.maude', maudeText(definition))));
    bench.row(`rewrite, against Maude: ${name}`, {
      ours: ours.seconds,
      theirs: maude?.seconds,
      atLeast: 0.1,
      agree: maude && maude.result === ours.result,
    });
  }
}

function specText({ operations, axioms }) {
  return `Adt Bench Interface Sorts nat, list; Generators zero : nat; suc : nat -> nat; nil : list; cons : nat, list -> list;
Operations ${Object.entries(operations)
    .map(([name, sorts]) => `${name} : ${sorts};`)
    .join(' ')}
Body Axioms ${axioms.join('; ')}; Variables x, y, z, n : nat; l, k : list;`;
}

// Maude's own compact form of suc^n is the attribute iter.
function maudeText({ operations, axioms, term }) {
  const equations = axioms.map((axiom) => {
    const [equation, condition] = axiom.replaceAll('$', '').split(' => ').reverse();
    return condition ? `ceq ${equation} if ${condition.replace('!=', '=/=')} .` : `eq ${equation} .`;
  });
  return `fmod BENCH is sorts nat list . op zero : -> nat . op suc : nat -> nat [iter] . op nil : -> list . op cons : nat list -> list .
${Object.entries(operations)
  .map(([name, sorts]) => `op ${name} : ${sorts.replaceAll(',', '')} .`)
  .join('\n')}
vars x y z n : nat . vars l k : list .\n${equations.join('\n')}\nendfm\nred ${term} .\nquit\n`;
}

/** Maude's own measure of the reduction, without its start. It recurses on the system's stack. */
function runMaude(file) {
  const { stdout, status } = spawnSync('sh', ['-c', 'ulimit -s unlimited; exec maude -no-banner "$0"', file], {
    encoding: 'utf8',
  });
  const [, milliseconds, result] = /\((\d+)ms real\).*\nresult nat: (.*)/.exec(stdout) ?? [];
  return status === 0 && result ? { seconds: milliseconds / 1000, result } : undefined;
}
