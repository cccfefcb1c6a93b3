export { type ExtensionCatalogue, type ExtensionSearch, XesCatalogue, XesExtension } from './extensions/catalogue.js';
export { LogExtensions } from './extensions/log-extensions.js';
