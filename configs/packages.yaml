# How common packages are usually supplied. These are rules of thumb, since makers
# differ, so every plan flags them as guesses. The first match counts. Patterns see
# the name in lower case, without its library, and with "-" for "_" and spaces.
version: 1
packages:
  - {supply: hand, why: "it looks like bare copper, a hole or hardware", pattern: 'solder-?(bridge|jumper|connection)|^jp\d-.*cut|^short-|net-?tie|test-?(point|pad)|mounting-?hole|standoff|logo'}
  - {width: 24, pattern: '(header|socket|hdr|jst).*(smd|smt|sm4)'}
  - {supply: hand, why: "it looks like a through-hole part", pattern: '(^|-)(tht|th|pth|dip-?\d+|to-?92|to-?220|to-?247|hc-?49-?u|axial|radial)(-|$)|header|^hdr|pinsocket|terminal-?block|rj-?45'}
  - {supply: tray, why: "usual for the package", pattern: 'bga-?(\d{3})|qfp\D{0,2}(1\d\d|2\d\d)(\D|$)|qfp\d+p.*-(1\d\d|2\d\d)[a-z]?$'}

  # Chips by inch size. The first size in the name counts, so C_0201_0603Metric is 0201.
  - {width: 8, pattern: '^\D*(01005|0201|0402|0404|0603|0805|1008|1206|1210)(\D|$)|^(j1|led)-.*(0402|0603|0805)$|\[(0402|0603|0805|1206)\]'}
  - {width: 12, pattern: '^\D*(1806|1808|1812|2010|2220|2512)(\D|$)'}
  # Chips by metric size, as in IPC-7351 names and tantalum cases.
  - {width: 8, pattern: '^(res|cap|ind|led|dio)[cm]p?(1005|1608|2012|3216|3225|3528)|eia-(3216|3528)|cap-pol-size-[ab]$|^cay16'}
  - {width: 12, pattern: '^(res|cap|ind|dio)[cm]p?(4532|5025|6032|6332|7343)|eia-(6032|7343)|cap-pol-size-[cde]$'}
  # Aluminium capacitors by diameter.
  - {width: 12, pattern: 'cp-elec-[345]x|^capae[345]\d\dx|panasonic-[ab](\W|$)'}
  - {width: 16, pattern: 'cp-elec-6\.3x|^capae6\d\dx|panasonic-[cd](\W|$)'}
  - {width: 24, pattern: 'cp-elec-(8|10)x|^capae(8|10)\d\dx|panasonic-[efg](\W|$)'}

  # Diodes and transistors.
  - {width: 24, pattern: 'd2pak|to-?263'}
  - {width: 16, pattern: 'dpac?k|to-?252|^to22[89]p|(^|-)smc(-|$)|do-?214-?ab'}
  - {width: 12, pattern: 'sot-?(223|89|669)|^sot230p|(^|-)sm[ab](-|$)(handsolder.*)?$|do-?214|tdson|lfpak|powerpak'}
  - {width: 8, pattern: 'sot-?(23|143|3[2356]3|5[2356]3|666)|^sot(50|65|95|103)p|sod-?\d|sc-?(70|88)|minimelf|x[23](son|dfn)|^(dbv|dck|drl|dcu)\d'}

  # Integrated circuits.
  - {width: 24, pattern: '(soic|so)-?(18|20|24|28)(\D|$)|qfp\D{0,2}(44|64|80)(\D|$)'}
  - {width: 12, pattern: '(tssop|msop|vssop)-?(8|10|14|16)(\D|$)|^(dgk8|pw14|pw16)|^sop50p490'}
  - {width: 16, pattern: '(soic|so|sop)-?(14|16)(\D|$)|^soic127p.*-(14|16)[a-z]?$|ssop-?(16|20|24|28)(\D|$)|^sop65p.*-2\d[a-z]?$'}
  - {width: 12, pattern: '(soic|so|sop)-?8(\D|$)|^soic127p.*-8[a-z]*(-|$)'}
  - {width: 16, pattern: 'qfp\D{0,2}(32|48)(\D|$)|qfn-?(40|44|48|56|64)(\D|$)|qfn\d+p[6-9]00x'}
  - {width: 24, pattern: 'bga'}
  - {width: 12, pattern: 'qfn|dfn|son(\d|-|$)'}

  # Crystals, inductors, LEDs and connectors.
  - {width: 24, pattern: 'hc-?49|usb-c-receptacle'}
  - {width: 8, pattern: '(crystal|xtal|oscill?ator).*(2016|2520|3225|2\.5x2\.0|3\.2x2\.5)|^3\.5x2\.8|plcc-?[24](\D|$)'}
  - {width: 12, pattern: '(crystal|xtal|oscill?ator).*(3215|5032)|nr-?[345]0|swpa[345]0|led.*5050|ws2812'}
  - {width: 44, pattern: 'esp32.*wroom'}
