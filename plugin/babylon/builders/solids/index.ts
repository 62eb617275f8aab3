export function RegisterExactSolids(): void {}
