export function RegisterCellMeshLoaders(): void {}
