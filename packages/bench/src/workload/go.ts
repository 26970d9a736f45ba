import { ENTITIES, each, type Language, parentOf } from "./shape.ts";

export const go: Language = {
  folder: "go",
  modulePath: (m) => `m${m}/m${m}.go`,
  // Were `Salt` inlined, a change to its body would rebuild its importers too.
  module: (m, salt) => `package m${m}

import (
\t"fmt"
\t"strconv"
${m > 0 ? `\t"big/m${parentOf(m)}"\n` : ""})

//go:noinline
func Salt() int {
\treturn ${salt}
}
${each(ENTITIES, (k) => entity(m, k))}
func Run(seed int) int {
\tvalue := seed + Salt()${m > 0 ? ` + m${parentOf(m)}.Salt()` : ""}
${each(ENTITIES, (k) => `\tvalue = step${k}(value)\n`)}\treturn value
}
`,
  otherFiles: (modules) => ({
    "go.mod": "module big\n\ngo 1.19\n",
    "main.go": `package main

import (
\t"fmt"
${each(modules, (m) => `\t"big/m${m}"\n`)})

func main() {
\tvalue := 1
${each(modules, (m) => `\tvalue = m${m}.Run(value)\n`)}\tfmt.Println(value)
}
`,
  }),
};

function entity(m: number, k: number): string {
  return `
type Item${k} struct {
	id   int
	name string
	tags []string
}

type state${k} struct {
	kind int
	n    int
	text string
}

func (self Item${k}) label() string {
	return fmt.Sprintf("%d:%s", self.id, self.name)
}

func parse${k}(raw string) (int, error) {
	value, err := strconv.Atoi(raw)
	if err != nil {
		return 0, err
	}
	if value > 900000 {
		return 0, fmt.Errorf("too large: %d", value)
	}
	return value + ${m + k}, nil
}

func weigh${k}(state state${k}) int {
	switch {
	case state.kind == 0:
		return 1
	case state.kind == 1 && state.n > ${k + 10}:
		return state.n % 97
	case state.kind == 1:
		return 2
	}
	return len(state.text)
}

func step${k}(seed int) int {
	var items []Item${k}
	for i := 0; i < 4; i++ {
		items = append(items, Item${k}{seed + i, fmt.Sprintf("n%d", i), []string{"a", "b${m}"}})
	}
	total := seed * ${k + 3}
	for _, item := range items {
		total += len(item.label()) + len(item.tags)
	}
	parsed, err := parse${k}(strconv.Itoa(seed))
	if err != nil {
		parsed = 7
	}
	total += parsed + weigh${k}(state${k}{kind: 1, n: seed}) + weigh${k}(state${k}{})
	total += weigh${k}(state${k}{kind: 2, text: items[0].name})
	return total % 1000003
}
`;
}
