package csvout

import "testing"

func TestFragileNames(t *testing.T) {
	for want, names := range map[bool][]string{
		true:  {"=1+1", "+A", "-B", "@SUM", "\tA", "A ", "007", "1E5", "1.10", "1-2", "3/4", "12:30", "5%", "(3)", "$4", "MAR1", "Dec-12", "true", "123456789012", "#N/A"},
		false: {"12", "0", "P1", "BM-12", "Höhe 点", "</script>", "runs.csv:7", "may.csv:7", "Market", "ok"},
	} {
		for _, name := range names {
			if fragile(name) != want {
				t.Errorf("fragile(%q) should be %v", name, want)
			}
		}
	}
}
