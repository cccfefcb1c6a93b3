import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf } from '../../../framework/files/stamp.js';
import { WatchedFiles } from '../../../framework/session/watched-files.js';
import { folderWith } from '../../support/command.js';

test('a change is told once, also if a step has read the new content before the next check', () => {
  const folder = folderWith({ 'log.csv': 'old' });
  const [files, path] = [new WatchedFiles(folder), join(folder, 'log.csv')];
  const read = () => files.add('step', new Map([[path, stampOf(path)]]));
  read();
  writeFileSync(path, 'newer');
  read();
  expect([files.staleReaders(), [...files.changedAt.keys()]]).toEqual([['step'], ['log.csv']]);
  read();
  expect(files.staleReaders()).toEqual([]);
});
