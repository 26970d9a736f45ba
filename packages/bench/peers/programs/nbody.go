// The peer of examples/benchmarks/nbody.nx.
package main

import (
	"fmt"
	"math"
	"os"
	"strconv"
)

const (
	solarMass   = 4 * math.Pi * math.Pi
	daysPerYear = 365.24
	step        = 0.01
)

type vector struct{ x, y, z float64 }

func (v vector) add(w vector) vector     { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) sub(w vector) vector     { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }
func (v vector) scaled(f float64) vector { return vector{v.x * f, v.y * f, v.z * f} }
func (v vector) squaredLength() float64  { return v.x*v.x + v.y*v.y + v.z*v.z }

type body struct {
	position, velocity vector
	mass               float64
}

func planet(position, dailyMotion vector, solarMasses float64) body {
	return body{position, dailyMotion.scaled(daysPerYear), solarMasses * solarMass}
}

func solarSystem() []body {
	bodies := []body{
		{mass: solarMass},
		planet(
			vector{4.84143144246472082945, -1.16032004402742839362, -1.03622044471123109494e-1},
			vector{1.66007664274403694959e-3, 7.69901118419740425025e-3, -6.90460016972063023554e-5},
			9.54791938424326609124e-4,
		),
		planet(
			vector{8.34336671824457987790, 4.12479856412430479374, -4.03523417114321381099e-1},
			vector{-2.76742510726862411081e-3, 4.99852801234917238946e-3, 2.30417297573763929463e-5},
			2.85885980666130812119e-4,
		),
		planet(
			vector{1.28943695621391310164e1, -1.51111514016986312525e1, -2.23307578892655734264e-1},
			vector{2.96460137564761618652e-3, 2.37847173959480950187e-3, -2.96589568540237556131e-5},
			4.36624404335156298062e-5,
		),
		planet(
			vector{1.53796971148509165498e1, -2.59193146099879641146e1, 1.79258772950371181757e-1},
			vector{2.68067772490389322511e-3, 1.62824170038242295431e-3, -9.51592254519715870971e-5},
			5.15138902046611451304e-5,
		),
	}
	var momentum vector
	for _, each := range bodies[1:] {
		momentum = momentum.add(each.velocity.scaled(each.mass))
	}
	bodies[0].velocity = momentum.scaled(-1 / solarMass)
	return bodies
}

func advance(bodies []body) {
	for first := range bodies {
		one := &bodies[first]
		velocity := one.velocity
		for second := first + 1; second < len(bodies); second++ {
			other := &bodies[second]
			gap := one.position.sub(other.position)
			squared := gap.squaredLength()
			pull := step / (squared * math.Sqrt(squared))
			velocity = velocity.sub(gap.scaled(other.mass * pull))
			other.velocity = other.velocity.add(gap.scaled(one.mass * pull))
		}
		one.velocity = velocity
		one.position = one.position.add(velocity.scaled(step))
	}
}

func energy(bodies []body) float64 {
	total := 0.0
	for index, one := range bodies {
		total += 0.5 * one.mass * one.velocity.squaredLength()
		for _, other := range bodies[index+1:] {
			total -= one.mass * other.mass / math.Sqrt(one.position.sub(other.position).squaredLength())
		}
	}
	return total
}

func main() {
	steps, _ := strconv.Atoi(os.Args[1])
	bodies := solarSystem()
	fmt.Printf("%.9f\n", energy(bodies))
	for i := 0; i < steps; i++ {
		advance(bodies)
	}
	fmt.Printf("%.9f\n", energy(bodies))
}
