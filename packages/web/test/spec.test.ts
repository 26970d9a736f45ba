import { repositoryFiles } from "@nexacore/testkit";
import { testPages } from "@nexacore/testkit/pages";

testPages(repositoryFiles(".md", ["packages/web/test/spec"]));
