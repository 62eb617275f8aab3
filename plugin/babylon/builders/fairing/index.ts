export function RegisterFairSurfaces(): void {}
