%YAML:1.0
name: "it\'s"
View.Size:2
R: { x:0, y:0, z:0.6, w:0.8 }
