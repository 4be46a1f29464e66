package workbook

import (
	"context"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A field is a column of the template.
type field struct {
	header  string
	format  string // of its cells; "@" for text
	help    string // at most 255 characters, which is what Excel shows
	choices []string
	samples []string
}

type blank struct {
	name   string
	fields []field
}

const (
	asText   = "@"
	anything = "General"
)

func typeNames(angular bool) []string {
	var names []string
	for _, kind := range observations.All() {
		if traits := kind.Traits(); traits.Angular == angular && traits.Marks > 1 {
			names = append(names, traits.Name)
		}
	}
	return names
}

func blanks() []blank {
	common := []field{
		{"Instrument height (m)", "0.000", "Above the station. Only for slope distances and zenith angles.", nil, nil},
		{"Target height (m)", "0.000", "Above To. Only for slope distances and zenith angles.", nil, nil},
		{"Group", asText, "Optional: a day, a crew or an instrument. The report gives sigma0 for each group.", nil, nil},
		{"Use", asText, "no switches the row off. Empty means yes.", []string{"yes", "no"}, nil},
	}
	return []blank{
		{"Points", []field{
			{"Point", asText, "The name. It is text, so 007 is not 7. New points need no row here.", nil, []string{"A", "B", "001", "002"}},
			{"East (m)", "0.0000", "Known for control. For a new point a rough value helps, and may be left out.", nil, []string{"1000", "1400", "1120", "1350"}},
			{"North (m)", "0.0000", "As for East.", nil, []string{"2000", "2000", "2260", "2300"}},
			{"Height (m)", "0.0000", "Known for a benchmark. Otherwise it may be left out.", nil, []string{"50", "52.5"}},
			{"Fixed", asText, "What is held: h the height, en east and north, enh all three. datum marks the points that define a free network. Empty for a new point.",
				[]string{"h", "en", "enh", "datum"}, []string{"enh", "enh"}},
			{"Description", asText, "Optional: what the mark is. It is repeated in every report.", nil, []string{"Brass cap", "Bolt in wall", "Nail", "Nail"}},
			{"Sigma east (mm)", "0.0", "With Fixed empty, a sigma makes the coordinate weighted control.", nil, nil},
			{"Sigma north (mm)", "0.0", "As for Sigma east.", nil, nil},
			{"Sigma height (mm)", "0.0", "As for Sigma east.", nil, nil},
		}},
		{"Observations", append([]field{
			{"From", asText, "The point at which the run or line starts.", nil, []string{"A", "001", "002", "001", "A", "B", "A", "B", "001"}},
			{"To", asText, "The point at which it ends.", nil, []string{"001", "002", "B", "B", "001", "001", "002", "002", "002"}},
			{"Type", asText, "dh is the height of To minus that of From, and distance is horizontal. d_east, d_north and d_height are the parts of a vector.",
				typeNames(false), []string{"dh", "dh", "dh", "dh", "distance", "distance", "distance", "distance", "distance"}},
			{"Value (m)", "0.0000", "What was measured. For feet, change the unit in the headers to ft or usft.", nil,
				[]string{"1.2004", "-1.3995", "2.7003", "1.2998", "286.358", "382.097", "460.979", "304.137", "233.455"}},
			{"Sigma (mm)", "0.0", "The standard deviation. If it is empty, the sheet Job gives it. The word held keeps a distance as it is.", nil,
				[]string{"0.6", "0.5", "0.6", "0.7", "2.6", "2.8", "2.9", "2.6", "2.5"}},
			{"Length (km)", "0.000", "Of a leveling run, for its sigma and for the closures.", nil, []string{"0.33", "0.27", "0.35", "0.44"}},
			{"Setups", "0", "Of a leveling run. Optional.", nil, nil},
		}, common...)},
		{"Angles", append([]field{
			{"At", asText, "The station.", nil, []string{"A", "001", "001", "001"}},
			{"From", asText, "The backsight, for the type angle only.", nil, []string{"001"}},
			{"To", asText, "The target.", nil, []string{"B", "002", "B", "A"}},
			{"Type", asText, "An angle runs clockwise at At, from From to To. Directions of one set share an unknown orientation.",
				typeNames(true), []string{"angle", "direction", "direction", "direction"}},
			{"Value (deg)", "0.00000", "Decimal degrees. For other units, change the unit in the header to gon or dms.", nil,
				[]string{"65.2254", "0", "52.7453", "124.6405"}},
			{"Sigma (sec)", "0.0", "The standard deviation, in seconds of arc. Or change the unit in the header to mgon. The word held keeps an azimuth as it is.", nil, []string{"2", "2", "2", "2"}},
			{"Set", anything, "Tells the direction sets of one station apart.", nil, []string{"", "1", "1", "1"}},
		}, common...)},
	}
}

// Template writes a workbook to fill in.
func Template(w io.Writer) error {
	b := newBook(context.Background(), excelize.DocProperties{Title: "Survey data"}, "")
	f := b.addForm("Read me", 22)
	f.title("How to fill in this workbook")
	f.paragraphs(
		"The sample rows are a small network that adjusts as it stands. Replace them on the sheets Points, Observations and Angles with your own, and delete any sheet or column that you do not need.",
		"To see what was read, and the closures:  adjust check FILE.xlsx",
		"To adjust and write the report:  adjust run FILE.xlsx "+network.Setting{Name: "report", Value: "report.pdf"}.String()+" -o report.xlsx")
	b.jobSheet()
	f.section("The sheet Job")
	f.paragraphs("It heads the report, and gives the sigma of every row that has none. A flag or a settings file overrules it.")
	for _, sheet := range blanks() {
		b.addSheet(sheet.name, true)
		b.check(b.SetSheetView(sheet.name, 0, &excelize.ViewOptions{ShowGridLines: new(true)}))
		b.check(b.SetPanes(sheet.name, frozen(0)))
		b.check(b.SetRowHeight(sheet.name, 1, 2*lineHeight+4))
		f.section("The sheet " + sheet.name)
		for c, column := range sheet.fields {
			b.addField(sheet.name, c, column)
			f.facts("", []view.Fact{{Name: column.header, Value: column.help}})
		}
	}
	return b.save(w)
}

// jobSheet has a row for each setting that the readers take from such a sheet.
func (b *book) jobSheet() {
	const name = "Job"
	b.addSheet(name, true)
	b.check(b.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(true)}))
	rows := [][]string{
		{"Setting", "Value", "Remarks"},
		{"Title", "", "It heads the report."},
		{"Client", "", ""},
		{"Project", "", "Its name or number."},
		{"Surveyor", "", "Who signs the report."},
		{"Date", "", "As it is to be shown."},
		{"Datum", "", "As it is to be named, such as NAD83(2011), heights NAVD88."},
		{"Sigma km", "", "For leveling, in mm per root of km, such as 1."},
		{"Sigma setup", "", "For leveling, in mm per root of the number of setups, such as 0.3."},
		{"Sigma distance", "", "Such as 2mm+2ppm, or 0.007ft+2ppm."},
		{"Sigma angle", "", "Such as 3sec, or 1mgon."},
		{"Sigma vector", "", "Such as 10mm+1ppm."},
	}
	for c, width := range []float64{18, 44, 62} {
		b.check(b.SetColWidth(name, columnName(c), columnName(c), width))
		b.check(b.SetColStyle(name, columnName(c), b.style([]look{{format: asText, bold: true}, {format: asText}, labelLook}[c])))
	}
	for k := range rows {
		b.check(b.SetSheetRow(name, cellName(0, k+1), &rows[k]))
	}
	b.check(b.SetCellStyle(name, "A1", "C1", b.style(headerLook)))
}

func (b *book) addField(sheet string, c int, f field) {
	name, cells := columnName(c), look{format: f.format, align: "right"}
	if f.format == asText {
		cells.align = "center"
	}
	b.check(b.SetColStyle(sheet, name, b.style(cells)))
	b.check(b.SetColWidth(sheet, name, name, 14))
	b.check(b.SetCellStr(sheet, cellName(c, 1), f.header))
	b.check(b.SetCellStyle(sheet, cellName(c, 1), cellName(c, 1), b.style(headerLook)))
	for row, sample := range f.samples {
		if v, err := strconv.ParseFloat(sample, 64); err == nil && f.format != asText {
			b.check(b.SetCellFloat(sheet, cellName(c, row+2), v, -1, 64))
		} else if sample != "" {
			b.check(b.SetCellStr(sheet, cellName(c, row+2), sample))
		}
	}
	help := excelize.NewDataValidation(true)
	help.Sqref = cellName(c, 1)
	help.SetInput(f.header, f.help)
	b.check(b.AddDataValidation(sheet, help))
	if f.choices != nil {
		list := excelize.NewDataValidation(true)
		list.Sqref = cellName(c, 2) + ":" + cellName(c, excelize.TotalRows)
		list.SetError(excelize.DataValidationErrorStyleWarning, f.header, "This is not one of the usual entries.")
		b.check(list.SetDropList(f.choices))
		b.check(b.AddDataValidation(sheet, list))
	}
}
