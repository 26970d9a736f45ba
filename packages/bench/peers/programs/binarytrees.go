// The peer of examples/benchmarks/binarytrees.nx.
package main

import (
	"fmt"
	"os"
	"strconv"
)

const minDepth = 4

type tree struct{ left, right *tree }

func grow(depth int) *tree {
	if depth == 0 {
		return &tree{}
	}
	return &tree{grow(depth - 1), grow(depth - 1)}
}

func countNodes(t *tree) int {
	if t == nil {
		return 0
	}
	return 1 + countNodes(t.left) + countNodes(t.right)
}

func main() {
	maxDepth, _ := strconv.Atoi(os.Args[1])
	fmt.Printf("stretch tree of depth %d\t check: %d\n", maxDepth+1, countNodes(grow(maxDepth+1)))
	longLived := grow(maxDepth)
	for depth := minDepth; depth <= maxDepth; depth += 2 {
		trees := 1 << (maxDepth - depth + minDepth)
		nodes := 0
		for i := 0; i < trees; i++ {
			nodes += countNodes(grow(depth))
		}
		fmt.Printf("%d\t trees of depth %d\t check: %d\n", trees, depth, nodes)
	}
	fmt.Printf("long lived tree of depth %d\t check: %d\n", maxDepth, countNodes(longLived))
}
