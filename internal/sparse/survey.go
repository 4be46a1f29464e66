package sparse

// A survey gives keys to a graph that has no map: distances in the graph from
// landmarks that lie far apart. It is empty if the keys come from positions.
type survey struct {
	distance []int32 // from the latest landmark; none only during a search
	nearest  []int32 // from the nearest landmark
	queue    []int32
}

// measure sets the keys of a part.
func (d *dissection) measure(part []site) {
	d.spread(part, part[0].vertex)
	landmark := d.queue[len(d.queue)-1]
	for direction := range directions {
		d.spread(part, landmark)
		for k := range part {
			v := part[k].vertex
			d.keys[v][direction] = float32(d.distance[v])
			if direction == 0 || d.distance[v] < d.nearest[v] {
				d.nearest[v] = d.distance[v]
			}
		}
		for k := range part {
			if v := part[k].vertex; d.nearest[v] > d.nearest[landmark] {
				landmark = v
			}
		}
	}
}

// spread searches a part breadth first. Islands follow one another in distance.
func (d *dissection) spread(part []site, landmark int32) {
	for k := range part {
		d.distance[part[k].vertex] = none
	}
	d.distance[landmark], d.queue = 0, append(d.queue[:0], landmark)
	for head, unseen := 0, 0; head < len(part); head++ {
		if head == len(d.queue) {
			for d.distance[part[unseen].vertex] != none {
				unseen++
			}
			d.distance[part[unseen].vertex] = d.distance[d.queue[head-1]] + 1
			d.queue = append(d.queue, part[unseen].vertex)
		}
		v := d.queue[head]
		for _, u := range d.at(v) {
			if d.distance[u] == none {
				d.distance[u], d.queue = d.distance[v]+1, append(d.queue, u)
			}
		}
	}
}
