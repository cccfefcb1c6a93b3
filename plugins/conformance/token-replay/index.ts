export { type PlaceTokens, type TokenCounts, type TokenDiagnosis, TokenReplay } from './token-replay.js';
