package generate

import (
	"fmt"
	"math/bits"

	"bchromatic/internal/graph"
)

// Classic lists families that the theory of b-colorings studies. Their numbering may never change.
func Classic() []Recipe {
	var recipes []Recipe
	add := func(family, name string, build func() *graph.Graph) {
		recipes = append(recipes, Recipe{Name: name, Family: family, Build: build})
	}
	for side := 3; side <= 20; side++ {
		add("rook", fmt.Sprint("rook_", side), func() *graph.Graph { return rook(side) })
	}
	for n := 5; n <= 16; n++ {
		add("kneser", fmt.Sprintf("kneser_%d_2", n), func() *graph.Graph { return johnson(n, 2, 4) })
	}
	for dimension := 3; dimension <= 8; dimension++ {
		add("hypercube", fmt.Sprint("hypercube_", dimension), func() *graph.Graph { return hypercube(dimension) })
	}
	for _, prime := range []int{5, 13, 17, 29, 37, 41, 53, 61, 73, 89, 97, 101} {
		add("paley", fmt.Sprint("paley_", prime), func() *graph.Graph { return paley(prime) })
	}
	for n := 5; n <= 16; n++ {
		add("triangular", fmt.Sprint("triangular_", n), func() *graph.Graph { return johnson(n, 2, 4).Complement() })
	}
	// With the number of vertices in their names, these leave the bare ones to users' own files.
	add("named", "petersen_10", petersen)
	add("named", "shrikhande_16", shrikhande)
	add("named", "hoffman_singleton_50", hoffmanSingleton)
	return recipes
}

// rook is K_n □ K_n, numbered row by row.
func rook(side int) *graph.Graph {
	return graph.FromRule(side*side, func(u, v int) bool { return u/side == v/side || u%side == v%side })
}

func hypercube(dimension int) *graph.Graph {
	return graph.FromRule(1<<dimension, func(u, v int) bool { return bits.OnesCount(uint(u^v)) == 1 })
}

// paley joins the residues modulo a prime that differ by a square.
func paley(prime int) *graph.Graph {
	square := make([]bool, prime)
	for x := range prime {
		square[x*x%prime] = true
	}
	return graph.FromRule(prime, func(u, v int) bool { return square[v-u] })
}

// joinedOnRing reports whether two places on a ring of five are the given number of steps apart.
func joinedOnRing(a, b, steps int) bool { return (a+steps)%5 == b || (b+steps)%5 == a }

// petersen numbers each spoke's outer end and then its inner one.
func petersen() *graph.Graph {
	return graph.FromRule(10, func(u, v int) bool { return u/2 == v/2 || u%2 == v%2 && joinedOnRing(u/2, v/2, 1+u%2) })
}

// shrikhande joins the points of Z₄ × Z₄ that differ by ±(0, 1), ±(1, 0) or ±(1, 1).
func shrikhande() *graph.Graph {
	return graph.FromRule(16, func(u, v int) bool {
		down, across := (v/4-u/4)&3, (v-u)&3
		return (down|across)&1 == 1 && (down == 0 || across == 0 || down == across)
	})
}

// hoffmanSingleton has five pentagons and then five pentagrams. Vertex j of pentagon h is joined to vertex
// hi + j of pentagram i.
func hoffmanSingleton() *graph.Graph {
	return graph.FromRule(50, func(u, v int) bool {
		if u/5 == v/5 {
			return joinedOnRing(u%5, v%5, 1+u/25)
		}
		return u < 25 && v >= 25 && (u/5*(v/5)+u)%5 == v%5
	})
}
