// The families of ideas. A colour stands for one of these, in every chart.

export const FAMILIES = {
  own: { title: 'Your kernels', members: [] },
  scalar: { title: 'One pixel at a time', members: ['naive', 'split', 'native'] },
  arrays: { title: 'Whole arrays', members: ['select', 'masks', 'compact', 'fused'] },
  shortcuts: { title: 'Shortcuts', members: ['interior', 'symmetry'] },
  parallel: { title: 'Several cores', members: ['workers', 'processes', 'cluster'] },
  vectors: { title: 'Vectors', members: ['wasm-simd', 'native-simd', 'fastest'] },
  gpu: { title: 'GPU', members: ['gpu'] },
} satisfies Record<string, { title: string; members: string[] }>;

export type Family = keyof typeof FAMILIES;

export function familyOf(strategy: string): Family {
  const names = Object.keys(FAMILIES) as Family[];
  return names.find((name) => (FAMILIES[name].members as string[]).includes(strategy)) ?? 'own';
}
