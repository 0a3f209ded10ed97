# 802.11g at 54 Mbit/s for someone who walks: fades take a tenth of all frames of 1000 bytes, in bursts.
# Source: the error model of Cocorada 2008, under the fading of Clarke 1968.
version: 1
channel: dot11g:rate=54,snr=27.1dB,fading=rayleigh,speed=1.4
