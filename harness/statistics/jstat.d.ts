declare module 'jstat' {
  const jStat: {
    studentt: { inv(p: number, degreesOfFreedom: number): number };
    binomial: { cdf(k: number, n: number, p: number): number };
  };
  export default jStat;
}
