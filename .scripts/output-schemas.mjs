// Writes output-schemas.json: the JSON Schema of each built-in type, from what its `toJSON` is declared to give.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';

const PORTS = 'dist/types/ports.d.ts';
const program = ts.createProgram([PORTS], { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
const checker = program.getTypeChecker();
const { TypeFlags } = ts;
const isAbsent = (type) => (type.flags & (TypeFlags.Undefined | TypeFlags.Void)) !== 0;

/** `open` has the types on the way here, so that one which holds itself, as a tree does, goes to `definitions`. */
function schemaOf(type, definitions, open = new Map()) {
  const inner = (part) => schemaOf(part, definitions, open);
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter | TypeFlags.NonPrimitive)) return {};
  if (type.flags & TypeFlags.Never) return false;
  if (type.flags & TypeFlags.Null) return { type: 'null' };
  if (type.flags & TypeFlags.BooleanLike) return { type: 'boolean' };
  if (type.isLiteral()) return { enum: [type.value] };
  if (type.flags & TypeFlags.StringLike) return { type: 'string' };
  if (type.flags & TypeFlags.NumberLike) return { type: 'number' };
  if (open.has(type)) {
    open.set(
      type,
      open.get(type) ??
        `${(type.aliasSymbol ?? type.symbol)?.name.replace(/^__/, '') ?? 'Part'}${Object.keys(definitions).length || ''}`,
    );
    definitions[open.get(type)] = {};
    return { $ref: `#/$defs/${open.get(type)}` };
  }
  open.set(type, undefined);
  const schema = compositeSchema(type, inner);
  const name = open.get(type);
  open.delete(type);
  if (!name) return schema;
  definitions[name] = schema;
  return { $ref: `#/$defs/${name}` };
}

function compositeSchema(type, inner) {
  if (type.isUnion()) return oneOf(type.types.filter((part) => !isAbsent(part)).map(inner));
  const [toJson] = type.getProperty('toJSON')
    ? checker.getTypeOfSymbol(type.getProperty('toJSON')).getCallSignatures()
    : [];
  if (toJson) return inner(toJson.getReturnType());
  if (checker.isArrayType(type) || checker.isTupleType(type))
    return { type: 'array', items: oneOf(checker.getTypeArguments(type).map(inner)) };
  const [properties, required] = [{}, []];
  for (const property of checker.getPropertiesOfType(type)) {
    const own = checker.getTypeOfSymbol(property);
    if (own.getCallSignatures().length > 0 || isAbsent(own)) continue;
    const description = ts.displayPartsToString(property.getDocumentationComment(checker)).replace(/\s+/g, ' ');
    // JSON writes null for these.
    const isUnbounded = own.flags & TypeFlags.Number && /\b(Infinit[ey]|NaN)\b/i.test(description);
    properties[property.name] = {
      ...(isUnbounded ? { type: ['null', 'number'] } : inner(own)),
      ...(description && { description }),
    };
    if (!(own.isUnion() && own.types.some(isAbsent)) && !(own.flags & TypeFlags.Unknown)) required.push(property.name);
  }
  const values = type.getStringIndexType();
  return {
    type: 'object',
    ...(Object.keys(properties).length > 0 && { properties, required }),
    ...(values && { additionalProperties: inner(values) }),
  };
}

function oneOf(schemas) {
  const values = schemas.flatMap((schema) => schema.enum ?? []).sort();
  const others = [
    ...new Map(schemas.filter((schema) => !schema.enum).map((schema) => [JSON.stringify(schema), schema])).values(),
  ];
  const all = [...(values.length > 0 ? [{ enum: values }] : []), ...others];
  if (all.length === 1) return all[0];
  return all.every((schema) => Object.keys(schema).join() === 'type')
    ? { type: all.map(({ type }) => type) }
    : { anyOf: all };
}

const [ports] = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(PORTS)));
const lines = checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(ports)).map((port) => {
  const $defs = {};
  const schema = schemaOf(checker.getTypeOfSymbol(port), $defs);
  return `${JSON.stringify(port.name)}: ${JSON.stringify({ ...schema, ...(Object.keys($defs).length > 0 && { $defs }) })}`;
});
writeFileSync('output-schemas.json', `{\n${lines.sort().join(',\n')}\n}\n`);
