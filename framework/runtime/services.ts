import type { Container } from 'inversify';
import { SluiceError } from '../../sdk/plugin/errors.js';
import { isServiceList, type ServiceToken } from '../../sdk/plugin/services.js';
import type { Loader } from '../registry/loader.js';
import type { Entry } from '../registry/registry.js';

/** One thread's services: a container for the host, and a child container for each run. */
export class Services {
  private root?: Promise<Container>;
  private readonly runs = new Map<number, Promise<Container>>();
  private readonly providers = new Map<string, Entry[]>();

  constructor(
    readonly loader: Loader,
    services: readonly Entry[],
  ) {
    // Outside packages come later, and so replace what is built in.
    for (const service of services) {
      const token = service.provides ?? '';
      this.providers.set(token, [...((isServiceList(token) && this.providers.get(token)) || []), service]);
    }
  }

  get isUsed(): boolean {
    return this.root !== undefined;
  }

  /** An instance of a plugin or a hook, with the services that it asks for. */
  async instantiate(entry: Entry, run?: number): Promise<object> {
    const tokens = entry.inject ?? [];
    // Most plugins inject nothing, and need not wait for inversify to load.
    if (tokens.length === 0) return this.construct(entry, []);
    this.checkNeeds(entry, run === undefined, []);
    const container = await this.containerOf(run);
    const needs = tokens.map((token) =>
      isServiceList(token) ? container.getAllAsync(token, { chained: true }) : container.getAsync(token),
    );
    return this.construct(entry, await Promise.all(needs));
  }

  /** A service that lasts as long as the host. */
  async get<T>({ serviceId }: ServiceToken<T>): Promise<T> {
    const container = await this.containerOf();
    return (isServiceList(serviceId) ? container.getAllAsync(serviceId) : container.getAsync(serviceId)) as Promise<T>;
  }

  async endRun(run: number): Promise<void> {
    const container = this.runs.get(run);
    this.runs.delete(run);
    await (await container)?.unbindAllAsync();
  }

  async close(): Promise<void> {
    for (const run of this.runs.keys()) await this.endRun(run);
    const root = this.root;
    this.root = undefined;
    await (await root)?.unbindAllAsync();
  }

  private checkNeeds(entry: Entry, outlivesRun: boolean, path: readonly string[]): void {
    for (const token of entry.inject ?? []) {
      const providers = this.providers.get(token) ?? [];
      if (providers.length === 0 && !isServiceList(token))
        throw new SluiceError(`"${entry.id}" needs the service "${token}". Add a package that provides it.`);
      if (path.includes(token)) throw new SluiceError(`Services need each other: ${[...path, token].join(' → ')}.`);
      if (outlivesRun && providers.some(({ scope }) => scope === 'run')) {
        throw new SluiceError(
          `"${entry.id}" lasts as long as the host, so it cannot use "${token}", which lasts one run.`,
        );
      }
      for (const provider of providers) this.checkNeeds(provider, provider.scope !== 'run', [...path, token]);
    }
  }

  private containerOf(run?: number): Promise<Container> {
    this.root ??= this.build('host');
    if (run === undefined) return this.root;
    if (!this.runs.has(run)) this.runs.set(run, this.build('run', this.root));
    return this.runs.get(run) as Promise<Container>;
  }

  private async build(scope: 'host' | 'run', parent?: Promise<Container>): Promise<Container> {
    const { Container } = await import('inversify');
    const container = new Container({ parent: await parent });
    for (const entry of [...this.providers.values()].flat()) {
      if ((entry.scope ?? 'host') !== scope) continue;
      const needed = (entry.inject ?? []).map((token) =>
        isServiceList(token) ? { serviceIdentifier: token, isMultiple: true, chained: true } : token,
      );
      container
        .bind<{ dispose?(): void | Promise<void> }>(entry.provides ?? '')
        .toResolvedValue((...needs: unknown[]) => this.construct(entry, needs), needed)
        .inSingletonScope()
        .onDeactivation((service) => service.dispose?.());
    }
    return container;
  }

  private async construct({ id }: Entry, needs: unknown[]): Promise<object> {
    return new (await this.loader.plugin(id))(...(needs as never[]));
  }
}
