import { record, TEXT } from '../document/schemas.js';
import { sluiceVersion } from '../registry/installation.js';
import type { Route } from './route.js';

function contentOf(schema: object | 'bytes'): object {
  return schema === 'bytes' ? { 'application/octet-stream': {} } : { 'application/json': { schema } };
}

export function openApi(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const { method, path, summary, takes, gives, status = 200 } of routes) {
    if (!summary) continue;
    const isOld = path.startsWith('/api/workbench');
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = {
      summary,
      tags: [isOld ? 'workbench' : 'api'],
      ...(isOld && { deprecated: true }),
      ...(path.endsWith('{name}') && { parameters: [{ name: 'name', in: 'path', required: true, schema: TEXT }] }),
      ...(takes && { requestBody: { required: true, content: contentOf(takes) } }),
      responses: {
        [status]: { description: 'It worked.', content: contentOf(gives) },
        default: {
          description: 'What is wrong, and what to do.',
          content: contentOf(record({ error: TEXT }, 'error')),
        },
      },
    };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Sluice', version: sluiceVersion() },
    tags: [
      { name: 'api', description: 'These keep working in every later release.' },
      {
        name: 'workbench',
        description: 'These keep working too, but all their callers share one object on show. Use /api/run.',
      },
    ],
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths,
  };
}
