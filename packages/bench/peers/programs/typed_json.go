// The peer of examples/benchmarks/typed_json.nx.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
)

const rounds = 5

type order struct {
	ID    int     `json:"id"`
	Email string  `json:"email"`
	Note  *string `json:"note"`
	Paid  bool    `json:"paid"`
	Items []item  `json:"items"`
}

type item struct {
	Name  string   `json:"name"`
	Count int      `json:"count"`
	Price float64  `json:"price"`
	Tags  []string `json:"tags"`
}

func makeOrder(id int) order {
	made := order{ID: id, Email: "user" + strconv.Itoa(id) + "@example.com", Paid: id%2 == 0}
	for index := 0; index <= id%5; index++ {
		made.Items = append(made.Items, item{
			Name:  "Thé vert no. " + strconv.Itoa(id+index),
			Count: index + 1,
			Price: float64(101+2*((id*37+index)%5000)) / 100,
			Tags:  []string{"loose", "organic"}[index%2:],
		})
	}
	if id%4 == 0 {
		note := "Ring twice.\nAsk for \"Sam\"."
		made.Note = &note
	}
	return made
}

func encode(count int) {
	orders := make([]order, count)
	for id := range orders {
		orders[id] = makeOrder(id)
	}
	var text []byte
	for round := 0; round < rounds; round++ {
		var err error
		if text, err = json.Marshal(orders); err != nil {
			log.Fatal(err)
		}
	}
	os.Stdout.Write(text)
	fmt.Println()
}

func decode(text []byte) {
	for round := 0; round < rounds; round++ {
		var orders []order
		if err := json.Unmarshal(text, &orders); err != nil {
			log.Fatal(err)
		}
		total := 0.0
		for _, each := range orders {
			for _, line := range each.Items {
				total += line.Price * float64(line.Count)
			}
		}
		fmt.Printf("%.2f\n", total)
	}
}

func main() {
	if os.Args[1] == "encode" {
		count, _ := strconv.Atoi(os.Args[2])
		encode(count)
		return
	}
	text, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	decode(text)
}
