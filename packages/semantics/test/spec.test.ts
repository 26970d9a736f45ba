import { repositoryFiles } from "@nexacore/testkit";
import { testPages } from "@nexacore/testkit/pages";

testPages(repositoryFiles(".md", ["packages/semantics/test/spec"]));
