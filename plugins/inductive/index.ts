export { discoverTree } from './discover-tree.js';
