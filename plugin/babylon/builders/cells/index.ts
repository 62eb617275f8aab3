export function RegisterCurvedMeshes(): void {}
