// Decodes, parses or encodes a document many times, and prints a checksum.
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
)

type Order struct {
	ID    int64   `json:"id"`
	Email string  `json:"email"`
	Note  *string `json:"note"`
	Paid  bool    `json:"paid"`
	Items []Item  `json:"items"`
}

type Item struct {
	Name  string   `json:"name"`
	Count int64    `json:"count"`
	Price float64  `json:"price"`
	Tags  []string `json:"tags"`
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func decode[T any](text []byte) []T {
	var values []T
	must(0, json.Unmarshal(text, &values))
	return values
}

func main() {
	text := must(os.ReadFile(os.Args[3]))
	orders := decode[Order](text)
	total := 0
	for round := must(strconv.Atoi(os.Args[2])); round > 0; round-- {
		switch os.Args[1] {
		case "decode":
			total += len(decode[Order](text))
		case "parse":
			total += len(decode[any](text))
		default:
			total += len(must(json.Marshal(orders)))
		}
	}
	fmt.Println(total)
}
