// The peer of examples/benchmarks/sort_structs.nx.
package main

import (
	"fmt"
	"os"
	"sort"
	"strconv"
)

const modulus = 2147483647

type player struct {
	id         int
	name, team string
	score      int
}

func makePlayers(count int) []player {
	var players []player
	seed := 1
	for id := 0; id < count; id++ {
		seed = seed * 48271 % modulus
		name, team := "player"+strconv.Itoa(seed), "team"+strconv.Itoa(seed%97)
		players = append(players, player{id, name, team, seed % 1000})
	}
	return players
}

func main() {
	count, _ := strconv.Atoi(os.Args[1])
	players := makePlayers(count)
	sort.Slice(players, func(i, j int) bool {
		one, other := &players[i], &players[j]
		if one.team != other.team {
			return one.team < other.team
		}
		if one.score != other.score {
			return one.score > other.score
		}
		return one.name < other.name
	})
	checksum := 0
	for _, each := range players {
		checksum = (checksum*31 + each.id) % modulus
	}
	fmt.Println(checksum)
}
