// The peer of examples/benchmarks/spectral_norm.nx.
package main

import (
	"fmt"
	"math"
	"os"
	"strconv"
)

func element(row, column int) float64 {
	diagonal := row + column
	return 1 / float64(diagonal*(diagonal+1)/2+row+1)
}

func multiply(vector []float64, isTransposed bool) []float64 {
	product := make([]float64, len(vector))
	for i := range vector {
		total := 0.0
		for j, value := range vector {
			if isTransposed {
				total += value * element(j, i)
			} else {
				total += value * element(i, j)
			}
		}
		product[i] = total
	}
	return product
}

func dot(left, right []float64) float64 {
	total := 0.0
	for index := range left {
		total += left[index] * right[index]
	}
	return total
}

func main() {
	size, _ := strconv.Atoi(os.Args[1])
	u := make([]float64, size)
	for index := range u {
		u[index] = 1
	}
	v := u
	for round := 0; round < 10; round++ {
		v = multiply(multiply(u, false), true)
		u = multiply(multiply(v, false), true)
	}
	fmt.Printf("%.9f\n", math.Sqrt(dot(u, v)/dot(v, v)))
}
