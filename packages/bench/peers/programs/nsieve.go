// The peer of examples/benchmarks/nsieve.nx.
package main

import (
	"fmt"
	"os"
	"strconv"
)

func countPrimesBelow(limit int) int {
	isComposite := make([]bool, limit)
	count := 0
	for candidate := 2; candidate < limit; candidate++ {
		if isComposite[candidate] {
			continue
		}
		count++
		for multiple := candidate * 2; multiple < limit; multiple += candidate {
			isComposite[multiple] = true
		}
	}
	return count
}

func main() {
	exponent, _ := strconv.Atoi(os.Args[1])
	largest := 10000 << exponent
	for _, limit := range []int{largest, largest / 2, largest / 4} {
		fmt.Printf("Primes up to %8d %8d\n", limit, countPrimesBelow(limit))
	}
}
