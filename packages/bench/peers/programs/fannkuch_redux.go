// The peer of examples/benchmarks/fannkuch_redux.nx.
package main

import (
	"fmt"
	"os"
	"strconv"
)

func advance(current, rotations []int) bool {
	for last := 1; last < len(current); last++ {
		first := current[0]
		for index := 0; index < last; index++ {
			current[index] = current[index+1]
		}
		current[last] = first
		rotations[last]++
		if rotations[last] <= last {
			return true
		}
		rotations[last] = 0
	}
	return false
}

func countFlips(start, stack []int) int {
	for index := range start {
		stack[index] = start[index]
	}
	flips := 0
	for stack[0] != 0 {
		for low, high := 0, stack[0]; low < high; low, high = low+1, high-1 {
			stack[low], stack[high] = stack[high], stack[low]
		}
		flips++
	}
	return flips
}

func main() {
	size, _ := strconv.Atoi(os.Args[1])
	current, rotations, stack := make([]int, size), make([]int, size), make([]int, size)
	for index := range current {
		current[index] = index
	}
	mostFlips, checksum := 0, 0
	for sign := 1; ; sign = -sign {
		flips := countFlips(current, stack)
		if flips > mostFlips {
			mostFlips = flips
		}
		checksum += sign * flips
		if !advance(current, rotations) {
			break
		}
	}
	fmt.Printf("%d\nPfannkuchen(%d) = %d", checksum, size, mostFlips)
}
