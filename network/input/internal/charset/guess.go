package charset

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// A reading is one way to take a file's bytes. Each is charged, in bits, for how
// surprising its text would be in its own language, and the cheapest is chosen.
type reading struct {
	name   string
	page   encoding.Encoding
	rarity float64                             // of the code page itself
	cost   func(before, r, after rune) float64 // of a character beyond ASCII
}

var readings = []reading{
	{"Windows-1252", charmap.Windows1252, 0, western},
	{"Windows-1251", charmap.Windows1251, 2, cyrillic},
	{"GBK", simplifiedchinese.GB18030, 1, script{commonChinese, simplifiedchinese.GBK, 0xb0, 0xd7, false}.cost},
	{"Shift-JIS", japanese.ShiftJIS, 2, script{commonJapanese, japanese.EUCJP, 0xb0, 0xcf, true}.cost},
	{"EUC-KR", korean.EUCKR, 2, script{commonKorean, korean.EUCKR, 0xb0, 0xc8, false}.cost},
	{"EUC-JP", japanese.EUCJP, 7, script{commonJapanese, japanese.EUCJP, 0xb0, 0xcf, true}.cost},
}

const (
	letterCost     = 4  // of a letter of ASCII, which in another reading may be half of a character
	impossibleCost = 30 // of bytes that mean nothing
)

func guessCodePage(data string) (encoding.Encoding, string, error) {
	sample := beyondASCII(data)
	best, least := readings[0], math.Inf(1)
	for _, r := range readings {
		text, _ := r.page.NewDecoder().String(sample) // what cannot be decoded is marked in the text
		if cost := r.rarity + surprise(text, impossibleCost, r.cost); cost < least {
			best, least = r, cost
		}
	}
	// Two files may have been joined, or one edited by a program that knows no UTF-8.
	const strayCost = 12
	if 4+surprise(sample, strayCost, func(_, r, _ rune) float64 { return 3.5 * float64(utf8.RuneLen(r)) }) < least && mostlyUTF8(sample) {
		first := strings.IndexRune(data, utf8.RuneError)
		return nil, "", fmt.Errorf("is UTF-8, but has characters of another encoding on line %d", lineAt(data, first))
	}
	return best.page, best.name, nil
}

func mostlyUTF8(data string) bool {
	balance := 0
	for _, r := range data {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

// beyondASCII returns the first of the different words that are not all ASCII.
// The bytes that part them are no half of a character in any code page.
func beyondASCII(data string) string {
	const enough = 1 << 13
	var sample strings.Builder
	seen := map[string]bool{}
	for start, end, beyond := 0, 0, false; end <= len(data) && sample.Len() < enough; end++ {
		if end < len(data) && (data[end] >= '0' && data[end] != ';') {
			beyond = beyond || data[end] >= utf8.RuneSelf
			continue
		}
		// The marks of one series count as one word.
		if word := strings.TrimRight(data[start:min(end, start+enough)], "0123456789"); beyond && !seen[word] {
			seen[word] = true
			sample.WriteString(data[start:min(end, start+enough)] + " ")
		}
		start, beyond = end+1, false
	}
	return sample.String()
}

func surprise(text string, invalid float64, cost func(before, r, after rune) float64) (bits float64) {
	runes := []rune(" " + text + " ")
	for i, r := range runes {
		switch {
		case r == utf8.RuneError:
			bits += invalid
		case r >= utf8.RuneSelf:
			bits += cost(runes[i-1], r, runes[i+1])
		case r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z':
			bits += letterCost
		case r >= '@':
			bits += 2 * letterCost
		}
	}
	return bits
}

func latin(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// charge is so many bits if something is so.
func charge(bits float64, so bool) float64 {
	if so {
		return bits
	}
	return 0
}

// western expects accents one at a time, inside words.
func western(before, r, after rune) float64 {
	bits := 12.0
	switch {
	case strings.ContainsRune("äöüßéèàçñåøæáíóúãõêâô°", r):
		bits = 5
	case strings.ContainsRune("ÄÖÜÉÅØÆÇÑÁÍÓÃîëïûùòì±µ²³ºª’–´“”×\u00a0", r):
		bits = 7
	}
	return bits + charge(4, before >= utf8.RuneSelf) + charge(4, unicode.IsUpper(r) && unicode.IsLower(before)) +
		charge(2, unicode.IsLetter(r) && !latin(before) && !latin(after))
}

// cyrillic expects whole words.
func cyrillic(before, r, after rune) float64 {
	bits := 13.0
	switch small := unicode.ToLower(r); {
	case strings.ContainsRune("оеаинтсрвлкмдп", small):
		bits = 4.3
	case small >= 'а' && small <= 'я' || strings.ContainsRune("ёії№°", small):
		bits = 6.5
	}
	if !unicode.IsLetter(r) {
		return bits
	}
	return bits + charge(1, unicode.IsUpper(r)) + charge(6, unicode.IsUpper(r) && unicode.IsLower(before)) + charge(6, latin(before) || latin(after)) +
		charge(3, !unicode.IsLetter(before) && !unicode.IsLetter(after))
}

// A script is a language of thousands of characters. Its national standard sets
// the everyday ones apart, in a range of first bytes.
type script struct {
	common      string
	standard    encoding.Encoding
	first, last byte
	kana        bool
}

func (s script) cost(before, r, after rune) float64 {
	bits := 19.0
	code, _ := s.standard.NewEncoder().String(string(r)) // what the standard lacks is rare
	switch {
	case strings.ContainsRune(s.common, r):
		bits = 8.5
	case s.kana && r >= 'ぁ' && r <= 'ヶ':
		bits = 8
	case s.kana && r >= 'ｦ' && r <= 'ﾟ': // half as wide, and a single byte
		bits = 7.5 + charge(5, before < utf8.RuneSelf) + charge(2, r <= 'ｯ') - charge(5, r >= 'ﾞ' && before >= 'ｶ' && before <= 'ﾎ')
	case r >= '！' && r <= '～' || strings.ContainsRune("\u3000、。°′″±△Δσ№", r):
		bits = 10
	case len(code) == 2 && code[0] >= s.first && code[0] <= s.last && code[1] >= 0xa1:
		bits = 14
	}
	return bits + charge(4, unicode.IsLower(before) && latin(before)) + charge(4, unicode.IsLower(after) && latin(after)) +
		charge(5, latin(before) && latin(after))
}

// The characters that are commonest in surveys, place names and remarks.
const (
	commonChinese = "点号名称高程差距离起终始止测站段线路长度水准基控制导已知未坐标东西南北中前后视读数尺往返观值平均改正备注序编米毫公里角方位向竖直天顶斜" +
		"仪器棱镜目误精权等级闭合附网转间固定沉降变形监期次日月年时分秒工项单人员记录计算结果成表的一二三四五六七八九十上下左右大小新老内外山河江湖海桥" +
		"村镇县市区省街道口门楼房厂场库坝塔井墩桩台校园家庄王李张金石林田头是不有在和为个无重复第总黑红面丝累积类型原纵横经纬"
	commonJapanese = "点名番号標高低比差距離始終起測量器械路線区間長水準基既知未新座東西南北中前後視読定値往復観平均補正備考角方位向鉛直天頂斜目誤精度重" +
		"等級閉合環網固沈下変動年月日時分秒工事現場者記録計算結果成表一二三四五六七八九十上左右大小内外山川河海橋町村市県道口門田本野原島崎井木松石" +
		"仮杭鋲地盤昇降交電子多街図根境界国校園寺社駅第手簿単種別緯経ー"
	commonKorean = "측점명번호표고높이차거리시종작끝노선구간수준기지미신좌동서남북중전후읽음값왕복관평균보정비각방위향연직천사계목오밀도량등급폐합환망침하" +
		"변년월일분초공현장자록산결과성삼상우대소내외강해교다마을면군로길문앞뒤옆학원역제야단류경통가임반출발착부의는은에를한있없인주조치유무용적화개" +
		"체설근영광양암포항울안청진아파트터름설물실확검토터널댐탑"
)
