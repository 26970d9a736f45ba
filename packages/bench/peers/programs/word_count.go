// The peer of examples/benchmarks/word_count.nx.
package main

import (
	"bufio"
	"fmt"
	"os"
	"sort"
	"strings"
)

const shown = 10

type entry struct {
	word  string
	count int
}

func main() {
	counts := map[string]int{}
	scanner := bufio.NewScanner(os.Stdin)
	for scanner.Scan() {
		for _, word := range strings.Fields(strings.ToLower(scanner.Text())) {
			counts[word]++
		}
	}
	entries := make([]entry, 0, len(counts))
	for word, count := range counts {
		entries = append(entries, entry{word, count})
	}
	sort.Slice(entries, func(i, j int) bool {
		if entries[i].count != entries[j].count {
			return entries[i].count > entries[j].count
		}
		return entries[i].word < entries[j].word
	})
	fmt.Println(len(entries), "different words")
	for _, each := range entries[:shown] {
		fmt.Println(each.count, each.word)
	}
}
