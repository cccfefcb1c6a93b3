// Picks one of the measured models, and puts the reason into words.
import { counted } from 'sluice-pm/experimental';
import { formatValue, type PetriNet } from 'sluice-pm/sdk';
import type { Balance } from './balance.js';
import type { Entrant } from './entrants.js';
import type { Measures } from './judge.js';

export interface Contender extends Measures {
  readonly entrant: Entrant;
  readonly net: PetriNet;
  readonly score: number;
}

/** A model with concurrency explains the log if it needs less than this share of the bits of a guess without a model. */
const EXPLAINS = 0.95;
const LEAST_EXPLAINING_FITNESS = 0.9;
/** It overrules the score only where that matters: where the best-scoring model is this much less fit. */
const LOST_FITNESS = 0.03;
/** One more transition for each activity must save this share of the bits. */
const BITS_CHARGE = 0.01;

const percent = (share: number) => formatValue(share, 'percent');

/**
 * Best first. The score decides, unless the log has real concurrency: precision counts each order that no case
 * happened to take against a model, so the F-score then prefers a model that leaves true behaviour out.
 */
export function ranked(
  contenders: readonly Contender[],
  balance: Balance,
  baseline: number,
  activities: number,
): { contender: Contender; reason: string }[] {
  const charged = ({ bits, net }: Contender) => bits * (1 + (BITS_CHARGE * net.transitions.length) / activities);
  const byScore = contenders.toSorted((a, b) => b.score - a.score);
  const isFitter = (contender: Contender) =>
    contender === byScore[0] || contender.fitness >= byScore[0].fitness + LOST_FITNESS;
  const explaining = contenders
    .filter(isFitter)
    .filter(({ net }) => net.transitions.some(({ outputs }) => outputs.length > 1))
    .filter(({ bits, fitness }) => bits < EXPLAINS * baseline && fitness >= LEAST_EXPLAINING_FITNESS)
    .sort((a, b) => charged(a) - charged(b));
  const others = byScore.filter((each) => !explaining.includes(each));
  const among =
    balance.minFitness > 0 ? ` Only models with a fitness of ${percent(balance.minFitness)} or more could win.` : '';
  return [
    ...explaining.map((contender) => ({
      contender,
      reason:
        `Activities in this log run side by side, and "${contender.entrant.name}" explains best in which orders: it ` +
        `tells the next activity in ${contender.bits.toFixed(2)} bits, where a guess from the last two activities takes ` +
        `${baseline.toFixed(2)}. The F-score does not decide here, because precision counts every order that no case ` +
        `happened to take against a model.${among}`,
    })),
    ...others.map((contender) => ({
      contender,
      reason:
        `"${contender.entrant.name}" has the best balance of fitness (${percent(contender.fitness)}), precision ` +
        `(${percent(contender.precision)}) and size (${counted(contender.net.transitions.length, 'transition')}).${among}`,
    })),
  ];
}
