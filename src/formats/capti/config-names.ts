export const CAPTI_CONFIGS: readonly string[] = ["capti-config.yaml", "capti-config.yml"];
