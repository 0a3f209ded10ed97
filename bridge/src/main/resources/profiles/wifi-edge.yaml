# 802.11g where 54 Mbit/s begins to fail: a tenth of all frames of 1000 bytes are lost. Source: the model of Cocorada 2008.
version: 1
channel: dot11g:rate=54,snr=17.95dB
