export type { XmlSource } from './decode.js';
export { readXml, XmlElement } from './element.js';
export { streamXml, type XmlHandler, type XmlOptions } from './stream.js';
/** @experimental */
export { escapeXml, warnOfControls, withoutControls, XML_DECLARATION, xmlTag } from './write.js';
