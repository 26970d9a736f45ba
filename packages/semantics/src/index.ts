export {
  calleeKey,
  findDrop,
  type Instance,
  resolveInstance,
  tryResolveInstance,
} from "./calls/instances.ts";
export { type CheckedItem, checkItem, factsOfSyntax, itemFacts } from "./check/item.ts";
export { methodsOf } from "./check/methods.ts";
export { isProjection } from "./check/places.ts";
export { constantValue, foldExpression } from "./constants/fold.ts";
export { constantType } from "./constants/types.ts";
export { moduleDiagnostics, programDiagnostics } from "./diagnostics.ts";
export { dumpHir } from "./dump-hir.ts";
export { entryBody } from "./entry.ts";
export * from "./foreign/keywords.ts";
export { type ForeignType, foreignSignature } from "./foreign/types.ts";
export { hashText } from "./hash.ts";
export type * as hir from "./hir/hir.ts";
export {
  contains as containsHir,
  forEachChild as forEachHirChild,
  walk as walkHir,
} from "./hir/walk.ts";
export * from "./ids.ts";
export * from "./inputs.ts";
export * from "./interactive-session.ts";
export { boundArguments, withSupertraits } from "./items/bounds.ts";
export { CAPABILITIES, type Capability } from "./items/effect-attributes.ts";
export type { ItemFacts, Referent } from "./items/facts.ts";
export * from "./items/lookup.ts";
export { signature } from "./items/lower-signature.ts";
export { typeExpansion } from "./items/lower-types.ts";
export { showFunction } from "./items/show-signature.ts";
export type * from "./items/signature.ts";
export { CASES as JSON_CASES, isOptional } from "./json/names.ts";
export { dataVariants } from "./json/shape.ts";
export { type JsonObject, printJson } from "./json/text.ts";
export * from "./known.ts";
export { type Definition, moduleDefinitions } from "./modules/definitions.ts";
export { exportedNames, importsOf, moduleMember, resolveImport } from "./modules/imports.ts";
export * from "./modules/interactive-scope.ts";
export {
  importableModules,
  importName,
  importPath,
  isInTestsFolder,
  isInternal,
  PRELUDE,
} from "./modules/paths.ts";
export {
  importedNames,
  lookUpName,
  moduleImports,
  namesInScope,
  programModules,
} from "./modules/scope.ts";
export { addImport } from "./modules/suggestions.ts";
export { hasFields, isHandWritten } from "./schema/known-shapes.ts";
export { Schemas } from "./schema/schemas.ts";
export { documentationOf } from "./source/documentation.ts";
export { displayPath, lineIndex, parseFile } from "./source/files.ts";
export * from "./source/interactive.ts";
export { type ItemSyntax, itemSyntax } from "./source/item-syntax.ts";
export {
  callSiteNumber,
  type FileRange,
  type Location,
  locate,
  nameLocation,
  resolveLocation,
  tokenPosition,
  tokenPositions,
} from "./source/locations.ts";
export { moduleOutline, type OutlineEntry } from "./source/outline.ts";
export { tokenAt } from "./source/reporter.ts";
export { itemSummary } from "./source/summaries.ts";
export { closestName, counted, listNames } from "./spelling.ts";
export { DERIVABLE_TRAITS } from "./traits/derivable.ts";
export { candidateImpls, headOf, implsForType } from "./traits/impls.ts";
export { concreteContext, prove, select } from "./traits/select.ts";
export { virtualMethods } from "./traits/virtual.ts";
export { quoted, showType } from "./types/show.ts";
export * from "./types/type.ts";
export { PUBLIC_ATTRIBUTES } from "./validate/attributes.ts";
export { whyNotDyn } from "./validate/dyn-types.ts";
export { JSON_OPTIONS } from "./validate/json-attributes.ts";
export { mainFunction } from "./validate/main.ts";
export { moduleCapabilities, type Reach } from "./whole-program/capabilities.ts";
