import type { AttributeWriter } from 'sluice-pm/experimental';
import { ianaName, type OffsetAt, offsetsIn, WatchedZone } from 'sluice-pm/plugins/local-time';
import { TimeReader } from 'sluice-pm/plugins/tabular';
import type { Timestamp } from 'sluice-pm/sdk';

/** How the times of one file are read and stored. It lasts through both readings, where a file needs two. */
export class OcelTimes {
  readonly watched: WatchedZone;
  readonly reader: TimeReader;
  /** The next two are set if the zone has an IANA name. */
  readonly zoneName?: string;
  readonly offsetAt?: OffsetAt;

  constructor({ timezone, dateFormat }: { timezone?: string; dateFormat?: string } = {}) {
    this.watched = new WatchedZone(timezone);
    this.reader = new TimeReader(this.watched.zone, dateFormat);
    this.zoneName = ianaName(timezone);
    this.offsetAt = this.zoneName === undefined ? undefined : offsetsIn(this.zoneName);
  }

  write(writer: AttributeWriter, { time, offset, nanos }: Timestamp): void {
    writer.date(time, this.offsetAt?.(time) ?? offset, nanos);
  }
}
