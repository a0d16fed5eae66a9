// The build compiles grammar/*.ne into these modules.
declare module "#grammar/*" {
  const rules: import("nearley").CompiledRules;
  export default rules;
}
