export function RegisterAPatchSurfaces(): void {}
