package main

import (
	"math/rand/v2"
	"slices"

	"bchromatic/internal/graph"
)

const (
	centers   = 4
	uncovered = -1
	inStar    = -2
)

// kneserColoring colors K(n, 2) with (n − 1)(n − 2)/6 + 3 colors, for n ≥ 20 that is 2 or 4 modulo 6. Its vertices
// are the edges of K_n, and its classes are four stars and the triangles that split the other edges.
func kneserColoring(n int, seed uint64) graph.Coloring {
	coloring, third := make(graph.Coloring, n*(n-1)/2), make([][]int, n)
	for u := range third {
		third[u] = slices.Repeat([]int{uncovered}, n)
		third[u][u] = inStar
	}
	index := func(low, high int) int { return high*(high-1)/2 + low }
	star := func(center, leaf int) {
		coloring[index(center, leaf)], third[center][leaf], third[leaf][center] = center, inStar, inStar
	}
	for leaf := range n {
		if leaf >= centers {
			star(leaf/2%centers, leaf) // two by two, which leaves every point an even degree
			continue
		}
		for center := range leaf {
			star(center, leaf)
		}
	}
	splitIntoTriangles(third, rand.New(rand.NewPCG(seed, 0)))
	color := centers
	for u := range n {
		for v := u + 1; v < n; v++ {
			if w := third[u][v]; w > v {
				coloring[index(u, v)], coloring[index(u, w)], coloring[index(v, w)] = color, color, color
				color++
			}
		}
	}
	return coloring
}

// splitIntoTriangles gives each uncovered edge the third point of its triangle. It closes two uncovered
// edges at one point into a triangle, and undoes the triangle that held the closing edge.
func splitIntoTriangles(third [][]int, random *rand.Rand) {
	set := func(u, v, w int) { third[u][v], third[v][u] = w, w }
	incomplete := func(row []int) bool { return slices.Contains(row, uncovered) }
	for slices.ContainsFunc(third, incomplete) {
		u := random.IntN(len(third))
		ends := slices.DeleteFunc(random.Perm(len(third)), func(v int) bool { return third[u][v] != uncovered })
		if len(ends) < 2 || third[ends[0]][ends[1]] == inStar {
			continue
		}
		v, w := ends[0], ends[1]
		if old := third[v][w]; old != uncovered {
			set(v, old, uncovered)
			set(w, old, uncovered)
		}
		set(u, v, w)
		set(u, w, v)
		set(v, w, u)
	}
}
