import { Type } from 'sluice-pm/sdk';

export const downloadParam = Type.Boolean({
  connects: true,
  default: false,
  description: 'Download the definition of an extension that is not found locally, from the URI that the log gives.',
});

export const readingParams = {
  timezone: Type.Optional(Type.String({ description: 'The zone of times that name none, such as Europe/Berlin.' })),
  encoding: Type.Optional(Type.String({ description: 'The encoding, if the file does not declare the right one.' })),
  extensions: Type.Optional(Type.String({ description: "A folder of .xesext files, searched after the log's own." })),
  download: downloadParam,
};
