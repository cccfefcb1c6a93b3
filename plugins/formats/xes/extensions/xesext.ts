import { readXml, type XmlSource } from 'sluice-pm/plugins/xml';
import { type AttributeType, type ExtensionDefinition, isAttributeType } from 'sluice-pm/sdk';

const SCOPES = ['log', 'trace', 'event', 'meta'] as const;

/** Reads the definition of an extension from its .xesext file. */
export async function readXesext(file: XmlSource): Promise<ExtensionDefinition> {
  const root = await readXml(file);
  if (root.name.toLowerCase() !== 'xesextension') {
    throw root.error(`its root is <${root.name}>, not <xesextension>.`, 'Check that this is a .xesext file.');
  }
  const attributes = SCOPES.filter((scope) => root.first(scope)).map((scope) => {
    const defined = root.all(scope).flatMap(({ children }) => children.filter(({ name }) => isAttributeType(name)));
    return [
      scope,
      Object.fromEntries(defined.map((element) => [element.required('key'), element.name as AttributeType])),
    ];
  });
  const prefix = root.required('prefix');
  const { name = prefix, uri = '' } = root.attributes;
  return { name, prefix, uri, attributes: Object.fromEntries(attributes) };
}
