import type { Hooks } from '../../../sdk/plugin/hooks.js';
import { Digests } from '../../objects/digest.js';
import type { Loader } from '../../registry/loader.js';
import type { Registry } from '../../registry/registry.js';
import { CodeHashes } from './code-hashes.js';
import { Trails } from './trails.js';

/** What a result depends on: code, objects and files, each by its hash. The cache and run records share it. */
export class Provenance {
  readonly digests = new Digests();
  readonly code: CodeHashes;
  readonly trails: Trails;

  constructor(
    readonly registry: Registry,
    readonly loader: Loader,
    readonly cwd: string,
    hooks: Hooks,
    cacheFolder?: string,
  ) {
    this.code = new CodeHashes(registry, { ignored: cacheFolder });
    this.trails = new Trails(hooks, registry);
  }
}
