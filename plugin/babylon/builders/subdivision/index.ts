export function RegisterSubdivisionSurfaces(): void {}
