package sparse

// A survey gives keys to a graph that has no map: distances in the graph from
// landmarks that lie far apart.
type survey struct {
	*dissection
	distance []int32 // from the latest landmark; none only during a search
	nearest  []int32 // from the nearest landmark
	queue    []int32
}

func newSurvey(d *dissection) *survey {
	return &survey{dissection: d, distance: make([]int32, d.size()), nearest: make([]int32, d.size())}
}

// measure sets the keys of a part.
func (s *survey) measure(part []site) {
	s.spread(part, part[0].vertex)
	landmark := s.queue[len(s.queue)-1]
	for direction := range directions {
		s.spread(part, landmark)
		for k := range part {
			v := part[k].vertex
			s.keys[v][direction] = float32(s.distance[v])
			if direction == 0 || s.distance[v] < s.nearest[v] {
				s.nearest[v] = s.distance[v]
			}
		}
		for k := range part {
			if v := part[k].vertex; s.nearest[v] > s.nearest[landmark] {
				landmark = v
			}
		}
	}
}

// spread searches a part breadth first. Islands follow one another in distance.
func (s *survey) spread(part []site, landmark int32) {
	for k := range part {
		s.distance[part[k].vertex] = none
	}
	s.distance[landmark], s.queue = 0, append(s.queue[:0], landmark)
	for head, unseen := 0, 0; head < len(part); head++ {
		if head == len(s.queue) {
			for s.distance[part[unseen].vertex] != none {
				unseen++
			}
			s.distance[part[unseen].vertex] = s.distance[s.queue[head-1]] + 1
			s.queue = append(s.queue, part[unseen].vertex)
		}
		v := s.queue[head]
		for _, u := range s.at(v) {
			if s.distance[u] == none {
				s.distance[u], s.queue = s.distance[v]+1, append(s.queue, u)
			}
		}
	}
}
