/** The standard attribute keys that Sluice gives a meaning to. */
export const Keys = {
  name: 'concept:name',
  time: 'time:timestamp',
  start: 'start_timestamp',
  resource: 'org:resource',
  lifecycle: 'lifecycle:transition',
} as const;

/** The attribute of a log that names the zone in which its times were read, such as `Asia/Tokyo`. */
export const ZONE_KEY = 'sluice:timezone';
