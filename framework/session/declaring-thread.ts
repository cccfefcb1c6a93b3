// The entry of a thread that runs a plugin file's top level once, and tells what it declares.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../sdk/plugin/errors.js';
import { declareCode } from '../registry/declare-code.js';
import { followSourceMaps } from '../registry/fault-place.js';

followSourceMaps();
parentPort?.postMessage(await declareCode(workerData.name, workerData.url).catch(messageOf));
