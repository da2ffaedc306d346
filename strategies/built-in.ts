// All strategies that have a name: the ladder, and the cluster, whose workers run one of its steps.
import type { Strategy } from './contract.js';
import { LADDER, loadFromLadder, type Tools } from './index.js';

export const BUILT_IN: readonly string[] = [...LADDER.keys(), 'cluster'];

export async function loadBuiltIn(name: string, tools: Tools = {}): Promise<Strategy> {
  if (name !== 'cluster') return loadFromLadder(name, tools);
  const { clusterWith } = await import('./cluster/cluster.js');
  return clusterWith(tools);
}
